"""What every layer needs of the machine: the compiler, random streams, the clock, processes and files."""
