"""Reading logs: from files, frames and iterables to columns of letters, keys and times.

Every reader yields `Rows`. Python reads small or irregular text, and is the judge of what it means
and of what is wrong with it. Polars reads data frames, Parquet, and the regular blocks of large
text files, and hands back any block in which it meets something unusual.
"""
