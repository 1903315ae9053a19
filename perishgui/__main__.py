import sys

from perishgui.cli import main

sys.exit(main())
