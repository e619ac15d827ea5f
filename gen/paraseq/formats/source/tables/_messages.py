"""The faults and notes that several languages report.

A fault follows "line 3: gb: ", so its "it" is the table. It gives its fix after a comma, because
`choose_blocks` may add "; or choose with --variable".
"""

SAVE_THE_VALUES = "so have your program save the values, and check that file"
COPY_THE_TABLES = "copy the tables to a file of their own"

CHANGED = f"it is changed here, and the text is never run, {SAVE_THE_VALUES}"
IN_EXPRESSION = f"the table is part of an expression, which is not run, {SAVE_THE_VALUES}"
DERIVED = "it is made of other constants, so name those with --variable"
ASSIGNED_TOGETHER = "it is assigned together with other names, so give it a statement of its own"
BAD_INDEX = "this index is not a constant, or is repeated, so give each entry once, by number"
UNPARSED = (
    "it may be given or changed here, where the syntax cannot be read, "
    f"so correct this line or {COPY_THE_TABLES}"
)
SWITCHED_OFF = "it stands in a branch that is switched off, so switch that on or remove it"
UNDECIDED = (
    "it stands in a branch whose condition the file does not decide, "
    "so set that condition in the file"
)

# Notes, which take the table's name.
DESCENDING = "{} counts down; it is read as listed, or by its indices if they are given"
UNKNOWN_SIZE = "the size of {} is not known"
UNKNOWN_TYPE = "the type of {} is not known"
