"""The one table reader: CSV, TSV, xls, xlsx, ods and JSON, as people really save them.

>>> from dutypoint.formats.files import InputFile
>>> from dutypoint.units import Kind
>>> words = Vocabulary(Field("chainage", "distance, progressiva", Kind.LENGTH), Field("label"))
>>> file = InputFile("line.csv", b"Survey\\nDistance [km];Label\\n0,5;A\\n1,250;B\\n")
>>> table = read_table(file, words, required=["chainage"])
>>> table.quantities("chainage").tolist(), table.texts("label"), table.place(1)
([500.0, 1250.0], ['A', 'B'], 'line.csv, line 4')
"""

from dutypoint.formats.tables.advice import missing_header
from dutypoint.formats.tables.finding import find_table
from dutypoint.formats.tables.headings import Field, Heading, Vocabulary
from dutypoint.formats.tables.reading import read_sheets, read_table, settle_units, table_in
from dutypoint.formats.tables.sheet import Sheet, TableOptions
from dutypoint.formats.tables.table import Table

__all__ = [
    "Field",
    "Heading",
    "Sheet",
    "Table",
    "TableOptions",
    "Vocabulary",
    "find_table",
    "missing_header",
    "read_sheets",
    "read_table",
    "settle_units",
    "table_in",
]
