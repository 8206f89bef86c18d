"""Train the three conditional generative adversarial networks, and write their generators' weights.

    pip install numpy scipy torch==2.13.0
    python scripts/train_generator.py [--share 0.1] [--out FILE] [MODE ...]

The examples are random four-bars within the default limits, measured by KinSyn's own loops. A discriminator learns to
tell them, with their conditions, from the generator's. The generator learns to fool it, and has two further losses,
through a differentiable copy of the loop: the miss of its condition, and any excess over the limits.
"""

import argparse
import copy
import math
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn.functional import relu, softplus

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from kinsyn_wb.core.synthesis.fourbar import coupler_curve_atlas, learned_starts
from kinsyn_wb.core.synthesis.fourbar.limit_constraints import Bounds  # noqa: E402
from kinsyn_wb.core.synthesis.fourbar.loop_equations import ANY_LENGTH, Loops  # noqa: E402
from kinsyn_wb.core.synthesis.fourbar.stroke_fit import LOOP, loop_stroke  # noqa: E402
from kinsyn_wb.core.synthesis.learned import fourier_descriptor, network  # noqa: E402
from kinsyn_wb.core.tasks import Limits  # noqa: E402
from kinsyn_wb.core.tasks.stroke import FORCE_RATIOS  # noqa: E402

SEED = 1  # the atlas is drawn with 0
HELD_OUT = ((0.5, 0.56), (0.68, 0.74), (0.86, 0.92))  # force ratios that neither network ever sees
EXAMPLES = {"stroke": 300_000, "closed": 80_000, "open": 80_000}
STEPS = {"stroke": 5000, "closed": 3500, "open": 3500}
MISS_WEIGHT = {"stroke": 6.0, "closed": 20.0, "open": 20.0}
LIMIT_WEIGHT = 15.0
NOISE, WIDTH, BATCH = 8, 128, 192
BOUNDS = Bounds.of(Limits(), True, 0j, 1)


def examples(mode):
    """Codes, their conditions, and how often to draw each."""
    bounds = replace(BOUNDS, crank=False) if mode == "open" else BOUNDS
    x = coupler_curve_atlas.draw_loops(LOOP, bounds, EXAMPLES[mode], None if mode == "open" else 2 * math.pi, SEED)
    Loops(x).max_log_length, Loops(x).min_angle = ANY_LENGTH, bounds.angle
    x = x[bounds.excess(LOOP, x).max(axis=1) <= 0]
    if mode != "stroke":
        closed = mode == "closed"
        return (
            learned_starts.encoded(mode, x),
            fourier_descriptor.shape_of(coupler_curve_atlas.trace_curves(LOOP, x, closed).curves, closed),
            np.ones(len(x)),
        )
    strokes, ratios = np.hstack([loop_stroke(part)[:2] for part in np.array_split(x, len(x) // 500)])
    Loops(x).placement /= strokes[:, None]
    used = (ratios > FORCE_RATIOS[0] - 0.02) & (ratios < FORCE_RATIOS[1] + 0.02)
    for low, high in HELD_OUT:
        used &= (ratios < low) | (ratios > high)
    # Rare force ratios are drawn as often as common ones.
    bins = (ratios[used] / 0.02).astype(int)
    return learned_starts.encoded(mode, x[used]), ratios[used, None], 1 / np.bincount(bins)[bins].clip(100)


def simulate(mode, codes):
    """The tracer's curve for a crank of 1, and by how much each four-bar comes too near the limits."""
    coupler, rocker, ground = codes[:, :3].clamp(-4, 4).exp().T[:, :, None]
    if mode == "open":
        sweep = codes[:, 7:].exp().clamp(max=2 * math.pi)
        angles = torch.atan2(codes[:, 6:7], codes[:, 5:6]) + sweep * torch.linspace(-0.5, 0.5, 25)
    else:
        angles = torch.linspace(0, 2 * math.pi, 73 if mode == "stroke" else 41)[None]
    cos, sin = angles.cos(), angles.sin()
    diagonal = 1 + ground**2 - 2 * ground * cos + 1e-4  # squared
    along = (0.5 + 0.5 * (coupler**2 - rocker**2) / diagonal).clamp(-30, 30)
    across = (coupler**2 / diagonal - along**2).clamp(min=1e-3).sqrt()
    bar = torch.complex(ground - cos, -sin.expand_as(along)) * torch.complex(along, across)
    tracer = torch.complex(codes[:, 3:4], codes[:, 4:5])
    fold = ((coupler**2 + rocker**2 - diagonal) / (2 * coupler * rocker)).abs().amax(1)
    bars = torch.cat([codes[:, :3], 0 * codes[:, :1]], 1)
    arms = codes[:, :1] + (torch.cat([tracer, tracer - 1], 1).abs() + 1e-3).log()
    ratio = torch.cat([bars, arms], 1).amax(1) - bars.amin(1)
    excess = relu(fold - math.cos(BOUNDS.angle) + 0.015).clamp(max=1) + relu(ratio - BOUNDS.ratio + 0.03)
    return torch.complex(cos, sin) + tracer * bar, excess


def stroke_miss(curve, codes, conditions):
    """The relative misses of the stroke and of the force ratio, added."""
    points = curve[:, :-1:2]
    with torch.no_grad():
        plane = torch.view_as_real(points)
        pair = torch.cdist(plane, plane).flatten(1).argmax(1, keepdim=True)
    stroke = (points.gather(1, pair // points.shape[1]) - points.gather(1, pair % points.shape[1])).abs()[:, 0]
    speed = curve.diff().abs().amax(1) * (curve.shape[1] - 1) / (2 * math.pi)
    return (stroke.log() + codes[:, 5]).abs() + (stroke / 2 / speed / conditions[:, 0]).log().abs()


def shape_miss(curve, conditions, closed):
    """The distance between the harmonics of the curve and those wanted, laid on each other in the best way."""
    orders = torch.tensor(fourier_descriptor.CLOSED_ORDERS if closed else fourier_descriptor.OPEN_ORDERS).float()
    steps = curve.diff()
    lengths = steps.abs() + 1e-6
    phases = ((lengths.cumsum(1) - lengths / 2) / lengths.sum(1, keepdim=True))[:, :, None] * (math.pi * orders)
    # Integrated by parts, so that each step of the curve gives one term.
    basis = torch.complex((2 * phases).cos(), -(2 * phases).sin()) if closed else phases.sin().to(steps.dtype)
    terms = (steps[:, None] @ basis)[:, 0] / orders
    terms = terms / torch.linalg.vector_norm(terms, dim=1, keepdim=True)
    wanted = torch.complex(*conditions.chunk(2, 1))
    images = torch.stack([wanted, wanted.conj(), *([wanted.flip(1), wanted.flip(1).conj()] if closed else [])], 1)
    starts = 160 if closed else 2
    shifts = torch.exp(2j * math.pi * orders[:, None] * torch.arange(starts) / starts)
    products = terms[:, None] * images
    with torch.no_grad():
        fits = products @ shifts
        best = (fits.real**2 + fits.imag**2).flatten(1).argmax(1)
    likeness = (products[torch.arange(len(best)), best // starts] * shifts.T[best % starts]).sum(1).abs()
    return (relu(1 - likeness**2) + 1e-4).sqrt()


def perceptron(inputs, outputs):
    sizes = [inputs, WIDTH, WIDTH, WIDTH]
    hidden = [part for size in zip(sizes, sizes[1:]) for part in (nn.Linear(*size), nn.LeakyReLU(network.LEAK))]
    return nn.Sequential(*hidden, nn.Linear(WIDTH, outputs))


def train(mode, steps):
    """The generator's layers, as `network` reads them."""
    torch.manual_seed(SEED)
    codes, conditions, often = (torch.tensor(part, dtype=torch.float32) for part in examples(mode))
    draws = torch.multinomial(often, steps * BATCH, replacement=True).reshape(steps, BATCH)
    code_mean, code_spread = codes.mean(0), codes.std(0)
    mean, spread = conditions.mean(0), conditions.std(0) + 0.02
    real, given = (codes - code_mean) / code_spread, (conditions - mean) / spread
    generator = perceptron(given.shape[1] + NOISE, real.shape[1])
    discriminator = perceptron(given.shape[1] + real.shape[1], 1)
    average = copy.deepcopy(generator).requires_grad_(False)  # over recent steps, which circle round the balance
    makers, judges = (
        torch.optim.Adam(net.parameters(), betas=(0.5, 0.99), fused=True) for net in (generator, discriminator)
    )
    for step, rows in enumerate(draws):
        done = step / steps
        for optimiser, rate in ((makers, 1e-3), (judges, 2e-3)):
            optimiser.param_groups[0]["lr"] = rate * min(1, 1.6 * (1.03 - done))
        fake = generator(torch.cat([given[rows], torch.randn(BATCH, NOISE)], 1))

        # A blur keeps the discriminator from winning outright, which would leave the generator nothing to follow.
        blur = (0.05 + 0.2 * (1 - done) ** 2) * torch.randn(fake.shape)
        both = torch.cat([given[rows].repeat(2, 1), torch.cat([real[rows] + blur, fake.detach() + blur])], 1)
        on_real, on_fake = discriminator(both).chunk(2)
        told_apart = (softplus(-on_real) + softplus(on_fake)).mean()
        judges.zero_grad()
        told_apart.backward()
        judges.step()

        made = fake * code_spread + code_mean
        curve, excess = simulate(mode, made)
        if mode == "stroke":
            miss = stroke_miss(curve, made, conditions[rows])
        else:
            miss = shape_miss(curve, conditions[rows], mode == "closed")
        # A loop that does not close has no curve to learn from. The further losses set in once the modes are found.
        further = MISS_WEIGHT[mode] * miss * (excess.detach() < 0.12) + LIMIT_WEIGHT * excess
        caught = softplus(-discriminator(torch.cat([given[rows], fake + blur], 1)))
        makers.zero_grad()
        (caught.mean() + min(1, 2 * done) ** 2 * further.mean()).backward(inputs=list(generator.parameters()))
        if nn.utils.clip_grad_norm_(generator.parameters(), 5.0).isfinite():
            makers.step()
        for kept, new in zip(average.parameters(), generator.parameters()):
            kept.lerp_(new.detach(), 0.02)
        if (step + 1) % (steps // 5) == 0:
            figures = f"discriminator {told_apart:.3f}, miss {miss.median():.3f}, excess {excess.mean():.3f}"
            print(f"{mode} {step + 1}: {figures}, {time.process_time():.0f} s", flush=True)

    # The scaling of the conditions and of the codes goes into the first and the last layer.
    layers = [torch.cat([layer.weight.T, layer.bias[None]]) for layer in average[::2]]
    layers[0][: len(mean)] /= spread[:, None]
    layers[0][-1] -= mean @ layers[0][: len(mean)]
    layers[-1] *= code_spread
    layers[-1][-1] += code_mean
    return {f"{mode}{depth}": layer.numpy() for depth, layer in enumerate(layers)}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "modes", nargs="*", metavar="MODE", help="stroke, closed or open; the others keep their weights"
    )
    parser.add_argument("--share", type=float, default=1.0, help="of the usual number of steps")
    parser.add_argument("--out", type=Path, default=network.WEIGHTS)
    options = parser.parse_args()
    torch.set_num_threads(1)
    np.seterr(invalid="ignore")  # most random loops do not close
    trained = {}
    for mode in options.modes or STEPS:
        trained.update(train(mode, round(options.share * STEPS[mode])))
    kept = dict(np.load(options.out, allow_pickle=False)) if options.out.exists() else {}
    np.savez_compressed(options.out, **{**kept, **trained, "held_out": np.array(HELD_OUT)})


if __name__ == "__main__":
    main()
