/* Functions behind capabilities that no model here declares. Hosts still look their names up. */
#include "instance.h"

FMI_EXPORT fmi2Status FMI(fmi2CancelStep)(fmi2Component component) {
  return instance_lacks(component, __func__);
}

FMI_EXPORT fmi2Status FMI(fmi2SetRealInputDerivatives)(fmi2Component component,
                                                       const fmi2ValueReference references[],
                                                       size_t count, const int orders[],
                                                       const double values[]) {
  (void)references;
  (void)orders;
  (void)values;
  return component && count == 0 ? fmi2OK : instance_lacks(component, __func__);
}

FMI_EXPORT fmi2Status FMI(fmi2GetRealOutputDerivatives)(fmi2Component component,
                                                        const fmi2ValueReference references[],
                                                        size_t count, const int orders[],
                                                        double values[]) {
  (void)references;
  (void)orders;
  (void)values;
  return component && count == 0 ? fmi2OK : instance_lacks(component, __func__);
}

FMI_EXPORT fmi2Status FMI(fmi2GetDirectionalDerivative)(
    fmi2Component component, const fmi2ValueReference unknowns[], size_t unknownCount,
    const fmi2ValueReference knowns[], size_t knownCount, const double seed[], double result[]) {
  (void)unknowns;
  (void)unknownCount;
  (void)knowns;
  (void)knownCount;
  (void)seed;
  (void)result;
  return instance_lacks(component, __func__);
}
