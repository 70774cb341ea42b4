"""The pairs of plant and controller of `bench/run verdicts`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from plant_cases import Range


@dataclass(frozen=True)
class Job:
    """What a controller is designed for."""

    model: str
    """A file under `bench`, and after a colon the model in it."""
    track: Mapping[str, Range]
    changed: str
    """The parameter that the long simulation takes 10% off."""
    keys: Mapping[str, str] = field(default_factory=dict)
    varying: Mapping[str, Range] = field(default_factory=dict)
    """The disturbances and the loads."""
    reach: Mapping[str, Range] = field(default_factory=dict)
    """The set points that the equations allow under all changes, if that is not all."""


@dataclass(frozen=True)
class Pair:
    """A job's controller, on its plant or on one with other start values, under further keys."""

    name: str
    job: Job
    spoiled: bool = False
    start: Mapping[str, float] = field(default_factory=dict)
    keys: Mapping[str, str] = field(default_factory=dict)


def with_keys(job: Job, keys: Mapping[str, str]) -> Job:
    return replace(job, keys={**job.keys, **keys})


MOTOR = Job("plants/DCPM.mo", {"w": (30, 160)}, "TLoad")
ROOM = Job("verdicts/Development.mo:Room", {"T": (290, 298)}, "UA", {"plant.inputs.sun": "0"})
SUNNY = replace(
    ROOM, keys={"plant.disturbances": "sun"}, varying={"sun": (0, 800)}, reach={"T": (294.5, 298)}
)
STAGED = with_keys(ROOM, {"plant.start-values.stages": "3", "goal.track.T.tolerance": "0.4"})
VESSEL = Job(
    "verdicts/Development.mo:Vessel", {"level": (0.6, 1.6)}, "area", {"plant.loads": "draw"},
    {"draw": (0.35, 0.65)},
)  # fmt: skip
CREEP = Job("verdicts/Development.mo:Creep", {"y": (-1, 1)}, "tau")

DEVELOPMENT = [
    Pair("Motor", MOTOR),
    Pair("Motor with a noisy sensor", with_keys(MOTOR, {"plant.noise.w": "1"})),
    Pair("Room whose sun puts low set points out of reach", SUNNY),
    Pair("Room with three heater stages", STAGED),
    Pair("Vessel with an unmeasured draw", VESSEL),
    Pair("Room with a door that opens", ROOM, True, {"door": 2500}),
    Pair("Vessel with its pump reversed", VESSEL, True, {"reversed": 1}),
    Pair("A side effect that grows slowly", CREEP, True, {"growth": 0.006}),
    Pair(
        "A signal that starts beyond its bound, and swings far out", CREEP, True,
        {"z_start": 2.002, "kick": 100}, {"goal.keep.z.max": "2"},
    ),
    Pair("Motor that must settle in 0.1 s", MOTOR, True, keys={"goal.track.w.settling": "0.1"}),
]  # fmt: skip

MIXER = Job("verdicts/HeldOut.mo:Mixer", {"level": (0.7, 1.5), "T": (30, 50)}, "outlet")
BELT = Job("verdicts/HeldOut.mo:Belt", {"speed": (0.5, 3)}, "mass")
PENDULUM = Job("plants/Pendulum.mo", {"phi": (-1.6, 1.7)}, "mass", {"plant.noise.phi": "0.01"})
EXCHANGER = Job(
    "verdicts/HeldOut.mo:Exchanger", {"T": (35, 60)}, "gain", {"plant.inputs.inlet": "17"}
)
DEMANDING = with_keys(EXCHANGER, {"goal.track.T.overshoot": "0.05", "goal.track.T.settling": "150"})
SHORT_OF_STEAM = replace(
    EXCHANGER, track={"T": (35, 85)}, keys={"plant.loads": "inlet"}, varying={"inlet": (12, 22)},
    reach={"T": (35, 73)},
)  # fmt: skip

HELD_OUT = [
    Pair("Mixer with two set points", MIXER),
    Pair("Belt whose position and energy grow without end", BELT),
    Pair("Pendulum with a noisy sensor", PENDULUM),
    Pair("Exchanger with limits on overshoot and settling", DEMANDING),
    Pair("Exchanger that is short of steam when its inlet is cold", SHORT_OF_STEAM),
    Pair("Mixer whose valve clogs over hours", MIXER, True, {"fouling": 5e-5}),
    Pair("Belt with an unseen swing that grows", BELT, True, {"sway": 0.002}),
    Pair("Exchanger with play in its valve", EXCHANGER, True, {"backlash": 0.08}),
    Pair("Exchanger with a slower sensor, and the same limits", DEMANDING, True, {"probe": 10}),
    Pair(
        "Pendulum whose noisy command must travel little", PENDULUM, True,
        keys={"plant.actuators.tau.travel": "0.5"},
    ),
]  # fmt: skip
"""Written after the verdict's rule was fixed."""
