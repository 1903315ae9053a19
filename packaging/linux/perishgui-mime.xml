<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-perish">
    <comment>perishgui project</comment>
    <sub-class-of type="application/json"/>
    <icon name="perishgui"/>
    <glob pattern="*.perish"/>
  </mime-type>
</mime-info>
