// Kernels fill their stack scratch before they read it; clearing it first would cost as much as a short sum.
[module: SkipLocalsInit]
