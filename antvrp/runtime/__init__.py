"""What runs the kernels: the compiler and its cache, random streams, the clock, threads and processes."""
