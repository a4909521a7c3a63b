"""A small convolutional denoiser, trained on the catalogue's training gathers and used in the shared loop.

It needs PyTorch, which deblend-bench does not: pip install torch. The first command trains it, and later ones reuse it.

deblend-bench run -m data=yilmaz_01,mobil method=torch_denoiser.py,wiener seeds=3
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import torch
from torch import nn

from methods.denoiser import Denoiser
from scenarios import Recording

SHOTS, SAMPLES, BATCH = 32, 64, 16


class Network(nn.Module):
    """Takes a gather in units of its noise, and gives the part of it to keep."""

    def __init__(self, width: int) -> None:
        super().__init__()
        # Filters as large as a local event, a gain for each from all their strengths, and the filters in reverse.
        self.analysis = nn.Conv2d(1, width, (12, 12), stride=(3, 4), bias=False)
        self.gains = nn.Sequential(
            nn.Conv2d(width, width, 1), nn.ReLU(), nn.Conv2d(width, width, 3, padding=1, groups=width), nn.Sigmoid()
        )
        self.synthesis = nn.ConvTranspose2d(width, 1, (12, 12), stride=(3, 4), bias=False)
        self.synthesis.weight.data = self.analysis.weight.data / 2

    def forward(self, gathers: torch.Tensor) -> torch.Tensor:
        shots, samples = gathers.shape[-2:]
        coefficients = self.analysis(nn.functional.pad(gathers, (8, 11, 9, 11)))
        kept = coefficients * self.gains(torch.log1p(coefficients**2))
        return self.synthesis(kept)[..., 9 : 9 + shots, 8 : 8 + samples]

    @torch.no_grad()
    def denoise(self, gather: np.ndarray, sigma: float) -> np.ndarray:
        return sigma * self(torch.from_numpy(gather / np.float32(sigma))[None, None])[0, 0].numpy()


@dataclass(frozen=True)
class TorchDenoiser:
    """A convolutional network that has learned to remove blending noise, as plug-and-play."""

    width: int = 96
    steps: int = 4000

    def fit(self, examples: Iterable[tuple[Recording, np.ndarray]]) -> Denoiser:
        torch.manual_seed(0)
        torch.set_flush_denormal(True)  # Arithmetic on numbers that are all but zero is many times slower.
        rng, network = np.random.default_rng(0), Network(self.width)
        # Each pair is a clean gather and the other shots' energy in it, at one receiver.
        pairs = [(clean[:, 0], (recording.pseudo_deblended() - clean)[:, 0]) for recording, clean in examples]
        optimiser = torch.optim.Adam(network.parameters())
        schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 5e-3, total_steps=self.steps)
        for _ in range(self.steps):
            clean, noisy = torch.from_numpy(np.stack([patch(pairs, rng) for _ in range(BATCH)], axis=1)[:, :, None])
            loss = torch.log(((network(noisy) - clean) ** 2).mean(dim=(1, 2, 3)) + 1e-2).mean()
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            schedule.step()
        return Denoiser(function=network.eval().denoise)


def patch(pairs: list[tuple[np.ndarray, np.ndarray]], rng: np.random.Generator) -> np.ndarray:
    """A clean patch and a noisy one, (2, SHOTS, SAMPLES), with noise of RMS 1 and a random signal-to-noise ratio."""
    clean, noise = pairs[rng.integers(len(pairs))]
    shot, sample = (rng.integers(size - side + 1) for size, side in zip(clean.shape, (SHOTS, SAMPLES), strict=True))
    clean, noise = (data[shot : shot + SHOTS, sample : sample + SAMPLES] for data in (clean, noise))
    clean = clean[:: rng.choice([-1, 1])] * rng.choice([-1, 1]) * 10 ** rng.uniform(-0.8, 1.3) / (clean.std() or 1)
    return np.stack([clean, clean + noise / (noise.std() or 1)]).astype(np.float32)
