import pytest

from perishgui.cli import main
from tests.samples import csv_records


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        output, messages = capsys.readouterr()
        return status, csv_records(output), messages

    return run
