"""The peak sensitivity and the classical margins against python-control."""

import control
import numpy as np
import pytest
from control_driver import ours
from test_control import plants

FREQUENCIES = np.geomspace(0.004, np.pi, 4000)


def loops():
    """Each plant behind a sample of delay, under its optimal state feedback."""
    for _, a, b in plants():
        n, m = b.shape
        late_a = np.block([[a, b], [np.zeros((m, n + m))]])
        late_b = np.vstack([np.zeros((n, m)), np.eye(m)])
        gain = control.dlqr(late_a, late_b, np.diag([1.0] * n + [0.0] * m), 3 * np.eye(m))[0]
        yield late_a, late_b, gain


@pytest.fixture(scope="module")
def answers():
    problems = list(loops())
    return list(zip(problems, ours("margins", problems), strict=True))


def test_the_peak_is_the_norm_of_the_sensitivity(answers):
    for (a, b, gain), answer in answers:
        sensitivity = control.ss(a - b @ gain, b, -gain, np.eye(len(gain)), dt=1)
        response = sensitivity(np.exp(1j * FREQUENCIES), squeeze=False)
        assert answer[0] == pytest.approx(np.linalg.norm(response, 2, axis=(0, 1)).max(), rel=0.01)


def test_each_loop_has_its_margins_while_the_others_are_closed(answers):
    finite = np.zeros(4)
    for (a, b, gain), answer in answers:
        for j, found in enumerate(answer[1:].reshape(-1, 4)):
            own = np.outer(b[:, j], gain[j])
            loop = control.ss(a - b @ gain + own, b[:, [j]], gain[[j]], 0, dt=1)
            response = loop(np.exp(1j * FREQUENCIES))
            gains, phases, _, _, crossovers, _ = control.stability_margins(
                control.frd(response, FREQUENCIES, smooth=True), returnall=True
            )
            # python-control leaves out the crossing at half the sampling rate.
            gains = np.append(gains, -1 / response[-1].real)
            expected = [
                min(gains[(gains > 1) & (gains < 20)], default=np.inf),
                max(gains[(gains > 0.05) & (gains < 1)], default=0),
                min(abs(phases), default=np.inf),
                min(np.radians(phases % 360) / crossovers, default=np.inf),
            ]
            assert found == pytest.approx(expected, rel=0.01)
            finite += np.isfinite(expected) & (np.array(expected) > 0)
    assert finite.min() > 0
