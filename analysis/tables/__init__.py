"""People's own data: `reading.read_table` and `arrays.table_of` give a `table.Table` of the columns that have roles."""
