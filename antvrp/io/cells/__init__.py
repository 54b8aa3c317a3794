"""From a CSV file, a workbook or a DataFrame to rows of cells, and what one cell means."""
