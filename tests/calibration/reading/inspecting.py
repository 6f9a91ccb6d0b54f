from calibration.reading.inspection import inspect_table
from calibration.reading.options import ReadOptions
from calibration.reading.table import open_table


def inspect_file(source):
    return inspect_table(lambda: open_table(source, ReadOptions()))
