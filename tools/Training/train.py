"""Trains the networks of the stabilizer `learned`, and writes their weights. It needs PyTorch and the .NET SDK.

    python tools/Training/train.py [--seed N] [--only map|section]
"""
import argparse
import struct
import subprocess
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

HERE = Path(__file__).resolve().parent
PLUGIN = HERE.parents[1] / "plugins" / "Stabilizers" / "Learned"

# The odds are a mean over the columns, of which only those near a body have anything to say.
VOTE = 8.0


@dataclass(frozen=True)
class Design:
    """A lattice, as in LatticeShape.cs, with its network and its training."""

    name: str
    rows: int
    side: int
    layers: int
    widths: list[int]  # the channels at each level of the U-Net, from the finest
    surveys: int
    each: int  # geologies under each survey
    batch: int
    steps: int

    @property
    def parts(self) -> list[int]:
        """The planes of an example, as Examples.cs writes it."""
        return [2 * self.layers + 7, self.layers, self.layers, 1, 1]

    def both_ways(self, size: int) -> tuple[int, int]:
        return size if self.rows > 1 else 1, size


DESIGNS = [
    Design("section", rows=1, side=128, layers=32, widths=[80, 96, 128, 128, 128, 128], surveys=2400, each=96, batch=96, steps=11000),
    Design("map", rows=32, side=32, layers=20, widths=[48, 80, 128, 128], surveys=320, each=160, batch=32, steps=14000),
]


@dataclass
class Convolution:
    """A convolution, batch normalization and a rectifier. The weights are a matrix, as Muon needs."""

    kernel: tuple[int, int]
    weight: Tensor
    gain: Tensor
    bias: Tensor
    mean: Tensor
    variance: Tensor

    @staticmethod
    def create(kernel: tuple[int, int], inputs: int, outputs: int) -> "Convolution":
        count = kernel[0] * kernel[1] * inputs
        weight = torch.randn(outputs, count) / count ** 0.5
        trained = [part.requires_grad_() for part in (weight, torch.ones(outputs), torch.zeros(outputs))]
        return Convolution(kernel, trained[0], trained[1], trained[2], torch.zeros(outputs), torch.ones(outputs))

    def __call__(self, x: Tensor) -> Tensor:
        x = functional.conv2d(x, self.weight.view(len(self.weight), *self.kernel, -1).permute(0, 3, 1, 2), padding=(self.kernel[0] // 2, 1))
        return functional.batch_norm(x, self.mean, self.variance, self.gain, self.bias, training=True, momentum=0.01).relu_()

    def folded(self) -> tuple[Tensor, Tensor]:
        """The weights and the bias, with the normalization folded in."""
        factor = self.gain / (self.variance + 1e-5).sqrt()
        return self.weight * factor[:, None], self.bias - self.mean * factor


class UNet:
    """A U-Net in plan (Ronneberger, Fischer and Brox 2015), whose channels are the layers. UNet.cs must do the same."""

    def __init__(self, design: Design) -> None:
        def create(inputs: int, outputs: int) -> Convolution:
            return Convolution.create(design.both_ways(3), inputs, outputs)

        self.design, widths, shown = design, design.widths, design.parts[0]
        self.down = [(create(before, width), create(width, width)) for before, width in zip([shown, *widths], widths)]
        self.up = [create(widths[level + 1] + widths[level], widths[level]) for level in reversed(range(len(widths) - 1))]
        self.head = torch.zeros(2 * design.layers + 1, widths[0] + shown, requires_grad=True)
        self.offset = torch.zeros(2 * design.layers + 1, requires_grad=True)
        self.convolutions = [each for pair in self.down for each in pair] + self.up

    def __call__(self, shown: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Each cell's mean, the logarithm of its standard deviation, and the logarithm of the odds on remanence."""
        two = self.design.both_ways(2)
        levels: list[Tensor] = []
        for first, second in self.down:
            levels.append(second(first(functional.avg_pool2d(levels[-1], two) if levels else shown)))
        x = levels.pop()
        for merge in self.up:
            x = merge(torch.cat([functional.interpolate(x, scale_factor=two), levels.pop()], 1))
        planes = functional.conv2d(torch.cat([x, shown], 1), self.head[:, :, None, None], self.offset).float()
        mean, log_deviation, votes = planes.split(self.design.layers, 1)
        return mean, log_deviation, VOTE * votes.mean((1, 2, 3))

    def save(self, path: Path) -> None:
        """Writes the number of levels, and then each layer: its rows and columns, and its weights and its bias in half precision."""
        with path.open("wb") as file, torch.no_grad():
            file.write(struct.pack("<i", len(self.down)))
            gains = torch.tensor([1.0] * (len(self.offset) - 1) + [VOTE])
            for weight, bias in [*(each.folded() for each in self.convolutions), (gains[:, None] * self.head, gains * self.offset)]:
                file.write(struct.pack("<2i", *weight.shape))
                file.write(torch.cat([weight.flatten(), bias]).half().numpy().tobytes())


def simulate(design: Design, seed: int) -> Tensor:
    examples = torch.empty(design.surveys * design.each, sum(design.parts), design.rows, design.side, dtype=torch.half)
    command = ["dotnet", "run", "--project", str(HERE), "-c", "Release", "--no-build", "--", design.name]
    with subprocess.Popen([*command, str(seed), str(design.surveys), str(design.each)], stdout=subprocess.PIPE) as simulator:
        for example in examples.numpy():
            if simulator.stdout is None or simulator.stdout.readinto(example.data) != example.nbytes:  # type: ignore[attr-defined]
                raise SystemExit("The simulator stopped early.")
    return examples


def draw_batch(design: Design, examples: Tensor) -> list[Tensor]:
    """Some examples, turned or mirrored. That gives another survey under another declination, which is as likely."""
    batch = examples[torch.randint(len(examples), (design.batch,))]
    mirrors_east, mirrors_north, swaps = torch.rand(3) < 0.5
    batch = batch.flip([axis for axis, mirrors in ((3, mirrors_east), (2, mirrors_north)) if mirrors])
    batch = batch.transpose(2, 3) if swaps and design.rows > 1 else batch
    shown, *rest = batch.split(design.parts, 1)
    return [shown.to(torch.bfloat16, memory_format=torch.channels_last), *(part.float() for part in rest)]


def losses(mean: Tensor, log_deviation: Tensor, truth: Tensor, importance: Tensor, fills: Tensor) -> tuple[Tensor, Tensor]:
    """The relative error of the mean, and the Gaussian cost of the deviation."""
    def lateral(model: Tensor) -> Tensor:
        # Where geology fills the survey, which rock counts as the host is largely a convention.
        level = (model * importance).sum((2, 3), keepdim=True) / importance.sum((2, 3), keepdim=True).clamp(min=1e-6)
        return model - 0.85 * fills[:, :, :1, :1] * level

    def size(model: Tensor) -> Tensor:
        return (importance * model.square()).mean((1, 2, 3))

    miss = lateral(mean - truth)
    error = ((size(miss) + 1e-6) / (size(lateral(truth)) + 0.003)).sqrt().mean()

    # Under this floor a deviation makes no difference, and empty cells would only drive it on down.
    log_deviation = log_deviation.clamp(min=-6)
    cost = (miss.detach().square() + 0.02 ** 2) / 2 * (-2 * log_deviation).exp() + log_deviation
    return error, (cost.clamp(max=50) * importance).sum() / importance.sum()


def train(design: Design, examples: Tensor) -> UNet:
    network, steps = UNet(design), design.steps
    matrices = [each.weight for each in network.convolutions]
    others = [network.head, network.offset, *(part for each in network.convolutions for part in (each.gain, each.bias))]
    optimizers = [
        torch.optim.Muon(matrices, lr=4e-3, weight_decay=0.05, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, lr=4e-3, weight_decay=0),
    ]
    schedules = [torch.optim.lr_scheduler.LambdaLR(each, lambda step: min((step + 1) / 50, 1 - step / steps)) for each in optimizers]
    scores = []
    for step in range(1, steps + 1):
        shown, truth, importance, fills, turned = draw_batch(design, examples)
        with torch.autocast("cpu", torch.bfloat16):
            mean, log_deviation, log_odds = network(shown)
        error, cost = losses(mean, log_deviation, truth, importance, fills)
        surprise = functional.binary_cross_entropy_with_logits(log_odds, turned[:, 0, 0, 0])
        (error + 0.04 * cost + 0.15 * surprise).backward()
        torch.nn.utils.clip_grad_norm_(matrices + others, 1)
        for optimizer, schedule in zip(optimizers, schedules):
            optimizer.step()
            optimizer.zero_grad()
            schedule.step()
        scores.append([error.item(), surprise.item()])
        if step % 200 == 0:
            error, surprise = torch.tensor(scores[-200:]).mean(0)
            print(f"{design.name}, step {step} of {steps}: error {error:.3f}, surprise at remanence {surprise:.3f}", flush=True)
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description="Trains the networks of the stabilizer `learned`.")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", choices=[design.name for design in DESIGNS])
    parser.add_argument("--out", type=Path, default=PLUGIN, help="the folder for the weights")
    options = parser.parse_args()
    subprocess.run(["dotnet", "build", str(HERE), "-c", "Release", "-v", "quiet"], check=True)
    for design in DESIGNS:
        if options.only in (None, design.name):
            torch.manual_seed(options.seed)
            train(design, simulate(design, options.seed)).save(options.out / f"{design.name}.weights")


if __name__ == "__main__":
    main()
