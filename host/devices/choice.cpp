#include "host/devices/choice.hpp"

#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/reference/reference_backend.hpp"
#include "pfsp/error.hpp"

namespace pfsp {

void check_device_name(const std::string& device) {
    if (device != "auto" && device != "cpu" && device != "reference" && !device.starts_with("cuda")) {
        throw InputError("unknown device \"" + device + "\"; choose auto, cpu, cuda, cuda:N or reference");
    }
}

std::unique_ptr<Backend> choose_backend(const Problem& problem, const std::string& device, int threads,
                                        const Notify& /*notify*/) {
    if (device == "reference") return make_reference_backend(problem);
    if (device.starts_with("cuda")) throw DeviceError("no usable GPU: this program was built without CUDA");
    return make_cpu_backend(problem, threads);
}

}  // namespace pfsp
