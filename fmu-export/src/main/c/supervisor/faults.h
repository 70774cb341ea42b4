/* The values of the output `fault`. Mirrors Fault, which has those that end with their cause. */
#ifndef NGRC_SUPERVISOR_FAULTS_H
#define NGRC_SUPERVISOR_FAULTS_H

enum {
  NO_FAULT,
  BAD_MEASUREMENT,
  UNKNOWN_REGION,
  TRACKING_LOST,
  BAD_COMMAND,
  WILD_MEASUREMENT,
  BAD_SET_POINT,
  NO_PLAN,
  OFF_THE_ORBIT,
  FROZEN_MEASUREMENT,
  IMPOSSIBLE_MEASUREMENT,
  SET_POINT_OUT_OF_RANGE,
  BAD_SETTING,
  NO_LAW,
  UNTRUSTED_REGIME,
  COLLAPSING_REGIME,
  FAULTS
};

static inline int fault_or(int fault, int other) { return fault != NO_FAULT ? fault : other; }

#endif
