// Kernels write their stack buffers before reading them; zeroing 32 kB a call would cost more than a small product.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
