"""Trains the prior of the stabilizer `learned`, and writes its weights. It needs PyTorch and the .NET SDK.

    python tools/Training/train.py [--seed N]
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
WEIGHTS = HERE.parents[1] / "plugins" / "Stabilizers" / "Learned" / "prior.weights"

# The shape of an example, as Examples.cs writes it.
SIDE, LAYERS, SHOWN = 32, 20, 46
PARTS = [SHOWN, LAYERS, LAYERS, 1]

# The channels at each level of the U-Net, from the finest.
WIDTHS = [48, 80, 128, 128]
BATCH = 32


@dataclass
class Convolution:
    """A 3 × 3 convolution, batch normalization and a rectifier. The weights are a matrix, as Muon needs."""

    weight: Tensor
    gain: Tensor
    bias: Tensor
    mean: Tensor
    variance: Tensor

    @staticmethod
    def create(inputs: int, outputs: int) -> "Convolution":
        weight = torch.randn(outputs, 9 * inputs) / (9 * inputs) ** 0.5
        trained = [part.requires_grad_() for part in (weight, torch.ones(outputs), torch.zeros(outputs))]
        return Convolution(trained[0], trained[1], trained[2], torch.zeros(outputs), torch.ones(outputs))

    def __call__(self, x: Tensor) -> Tensor:
        x = functional.conv2d(x, self.weight.view(len(self.weight), 3, 3, -1).permute(0, 3, 1, 2), padding=1)
        return functional.batch_norm(x, self.mean, self.variance, self.gain, self.bias, training=True, momentum=0.01).relu_()

    def folded(self) -> tuple[Tensor, Tensor]:
        """The weights and the bias, with the normalization folded in."""
        factor = self.gain / (self.variance + 1e-5).sqrt()
        return self.weight * factor[:, None], self.bias - self.mean * factor


class UNet:
    """A U-Net in plan (Ronneberger, Fischer and Brox 2015), whose channels are the layers. UNet.cs must do the same."""

    def __init__(self) -> None:
        create = Convolution.create
        self.down = [(create(before, width), create(width, width)) for before, width in zip([SHOWN, *WIDTHS], WIDTHS)]
        self.up = [create(WIDTHS[level + 1] + WIDTHS[level], WIDTHS[level]) for level in reversed(range(len(WIDTHS) - 1))]
        self.head = torch.zeros(2 * LAYERS, WIDTHS[0] + SHOWN, requires_grad=True)
        self.offset = torch.zeros(2 * LAYERS, requires_grad=True)
        self.convolutions = [each for pair in self.down for each in pair] + self.up

    def __call__(self, shown: Tensor) -> tuple[Tensor, Tensor]:
        """Each cell's mean, and the logarithm of its standard deviation."""
        levels: list[Tensor] = []
        for first, second in self.down:
            levels.append(second(first(functional.avg_pool2d(levels[-1], 2) if levels else shown)))
        x = levels.pop()
        for merge in self.up:
            x = merge(torch.cat([functional.interpolate(x, scale_factor=2), levels.pop()], 1))
        both = functional.conv2d(torch.cat([x, shown], 1), self.head[:, :, None, None], self.offset).float()
        return both[:, :LAYERS], both[:, LAYERS:]

    def save(self, path: Path) -> None:
        """Writes each layer as its rows and columns in 32 bits, and then its weights and its bias in half precision."""
        with path.open("wb") as file, torch.no_grad():
            for weight, bias in [*(each.folded() for each in self.convolutions), (self.head, self.offset)]:
                file.write(struct.pack("<2i", *weight.shape))
                file.write(torch.cat([weight.flatten(), bias]).half().numpy().tobytes())


def simulate(seed: int, surveys: int, each: int) -> Tensor:
    examples = torch.empty(surveys * each, sum(PARTS), SIDE, SIDE, dtype=torch.half)
    subprocess.run(["dotnet", "build", str(HERE), "-c", "Release", "-v", "quiet"], check=True)
    command = ["dotnet", "run", "--project", str(HERE), "-c", "Release", "--no-build", "--", str(seed), str(surveys), str(each)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as simulator:
        for example in examples.numpy():
            if simulator.stdout is None or simulator.stdout.readinto(example.data) != example.nbytes:  # type: ignore[attr-defined]
                raise SystemExit("The simulator stopped early.")
    return examples


def draw_batch(examples: Tensor) -> list[Tensor]:
    """Some examples, turned or mirrored. That gives another survey under another declination, which is as likely."""
    batch = examples[torch.randint(len(examples), (BATCH,))]
    mirrors_east, mirrors_north, swaps = torch.rand(3) < 0.5
    batch = batch.flip([axis for axis, mirrors in ((3, mirrors_east), (2, mirrors_north)) if mirrors])
    batch = batch.transpose(2, 3) if swaps else batch
    shown, *rest = batch.split(PARTS, 1)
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


def train(examples: Tensor, steps: int) -> UNet:
    network = UNet()
    matrices = [each.weight for each in network.convolutions]
    others = [network.head, network.offset, *(part for each in network.convolutions for part in (each.gain, each.bias))]
    optimizers = [
        torch.optim.Muon(matrices, lr=4e-3, weight_decay=0.05, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, lr=4e-3, weight_decay=0),
    ]
    schedules = [torch.optim.lr_scheduler.LambdaLR(each, lambda step: min((step + 1) / 50, 1 - step / steps)) for each in optimizers]
    errors = []
    for step in range(1, steps + 1):
        shown, truth, importance, fills = draw_batch(examples)
        with torch.autocast("cpu", torch.bfloat16):
            mean, log_deviation = network(shown)
        error, cost = losses(mean, log_deviation, truth, importance, fills)
        (error + 0.04 * cost).backward()
        torch.nn.utils.clip_grad_norm_(matrices + others, 1)
        for optimizer, schedule in zip(optimizers, schedules):
            optimizer.step()
            optimizer.zero_grad()
            schedule.step()
        errors.append(error.item())
        if step % 100 == 0:
            print(f"step {step} of {steps}: error {sum(errors[-100:]) / 100:.3f}", flush=True)
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description="Trains the prior of the stabilizer `learned`.")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--surveys", type=int, default=160, help="layouts of ground, stations and field to simulate")
    parser.add_argument("--each", type=int, default=256, help="geologies to simulate under each")
    parser.add_argument("--steps", type=int, default=12000)
    parser.add_argument("--out", type=Path, default=WEIGHTS)
    options = parser.parse_args()
    torch.manual_seed(options.seed)
    train(simulate(options.seed, options.surveys, options.each), options.steps).save(options.out)


if __name__ == "__main__":
    main()
