#pragma once

// Marks a definition that the host back ends and the CUDA kernels share.
#ifdef __CUDACC__
#define PFSP_HOST_DEVICE __host__ __device__ __forceinline__
#else
#define PFSP_HOST_DEVICE inline __attribute__((always_inline))
#endif
