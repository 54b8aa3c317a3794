"""Tables with a row for each stop or each vehicle."""
