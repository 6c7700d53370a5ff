#pragma once

#include <cstdint>

#include "pfsp/instance.hpp"
#include "src/operators/host_device.hpp"

#ifdef __CUDACC__
#include <curand_philox4x32_x.h>
#endif

namespace pfsp {

/// 128 bits: a Philox counter, or the random numbers that it gives.
struct Words {
    std::uint32_t word[4];
};

inline constexpr int philox_rounds = 10;
inline constexpr std::uint32_t philox_multiplier_0 = 0xD2511F53;
inline constexpr std::uint32_t philox_multiplier_1 = 0xCD9E8D57;
inline constexpr std::uint32_t philox_key_step_0 = 0x9E3779B9;
inline constexpr std::uint32_t philox_key_step_1 = 0xBB67AE85;

/// Philox4x32-10 (Salmon et al. 2011): cuRAND's on the device, and the same numbers on the host.
PFSP_HOST_DEVICE Words philox(Words counter, std::uint64_t seed) {
    auto key_0 = static_cast<std::uint32_t>(seed);
    auto key_1 = static_cast<std::uint32_t>(seed >> 32U);
#ifdef __CUDA_ARCH__
    const uint4 bits =
        curand_Philox4x32_10({counter.word[0], counter.word[1], counter.word[2], counter.word[3]}, {key_0, key_1});
    return {{bits.x, bits.y, bits.z, bits.w}};
#else
    for (int round = 0; round < philox_rounds; ++round) {
        const std::uint64_t first = std::uint64_t{philox_multiplier_0} * counter.word[0];
        const std::uint64_t second = std::uint64_t{philox_multiplier_1} * counter.word[2];
        counter = {
            {static_cast<std::uint32_t>(second >> 32U) ^ counter.word[1] ^ key_0, static_cast<std::uint32_t>(second),
             static_cast<std::uint32_t>(first >> 32U) ^ counter.word[3] ^ key_1, static_cast<std::uint32_t>(first)}};
        key_0 += philox_key_step_0;
        key_1 += philox_key_step_1;
    }
    return counter;
#endif
}

/// Keeps apart the streams that one seed gives to different parts of a run.
enum class Purpose : std::uint32_t { algorithm, genes, parents, encoding, walker };

/// Names a stream. Its numbers depend on nothing else, so any thread or device can make any part of it.
struct Stream {
    std::uint64_t seed = 0;
    Purpose purpose = Purpose::algorithm;
    std::uint32_t generation = 0;
    std::uint32_t individual = 0;

    PFSP_HOST_DEVICE Words block(std::uint32_t index) const {
        return philox({{index, individual, generation, static_cast<std::uint32_t>(purpose)}}, seed);
    }
};

/// Maps 32 random bits to 0, ..., `bound` - 1.
PFSP_HOST_DEVICE int scale_below(std::uint32_t bits, int bound) {
    return static_cast<int>((std::uint64_t{bits} * static_cast<std::uint32_t>(bound)) >> 32U);
}

/// The finaliser of MurmurHash3: a fixed, well-mixed word for each number.
PFSP_HOST_DEVICE std::uint32_t mix_bits(std::uint32_t bits) {
    bits = (bits ^ bits >> 16U) * 0x85EBCA6BU;
    bits = (bits ^ bits >> 13U) * 0xC2B2AE35U;
    return bits ^ bits >> 16U;
}

/// Reads a stream from its start. After 2^34 numbers it goes on into the next generation's stream.
class Random {
public:
    PFSP_HOST_DEVICE explicit Random(Stream stream) : stream_(stream) {}

    PFSP_HOST_DEVICE std::uint32_t bits() {
        if (left_ == 0) {
            words_ = stream_.block(next_block_);
            if (++next_block_ == 0) ++stream_.generation;
            left_ = 4;
        }
        // Shifting, where indexing would do, keeps the words in a GPU's registers.
        const std::uint32_t first = words_.word[0];
        words_ = {{words_.word[1], words_.word[2], words_.word[3], 0}};
        --left_;
        return first;
    }

    PFSP_HOST_DEVICE int below(int bound) { return scale_below(bits(), bound); }
    /// From `low` to `high`, both included.
    PFSP_HOST_DEVICE int between(int low, int high) { return low + below(high - low + 1); }
    /// Below `bound`, which is at least 2, and not `taken`.
    PFSP_HOST_DEVICE int below_except(int bound, int taken) {
        const int drawn = below(bound - 1);
        return drawn < taken ? drawn : drawn + 1;
    }
    /// In [0, 1).
    PFSP_HOST_DEVICE double real() { return bits() * 0x1p-32; }
    PFSP_HOST_DEVICE bool chance(double probability) { return real() < probability; }

    template <class Item>
    PFSP_HOST_DEVICE void shuffle(Item* items, int count) {
        for (int last = count - 1; last > 0; --last) {
            const int other = below(last + 1);
            const Item item = items[last];
            items[last] = items[other];
            items[other] = item;
        }
    }

private:
    Stream stream_;
    Words words_{};
    std::uint32_t next_block_ = 0;
    int left_ = 0;
};

}  // namespace pfsp
