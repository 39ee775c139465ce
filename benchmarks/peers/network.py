"""One epoch of the energy-based network in PyTorch, from the given weights. Prints its mean loss and its best time.

It takes the same short cut as we do (the inputs meet the first layer once for all knots), has its quadrature weights
ready before the clock starts, and is timed on one thread and on all, whichever is quicker.
"""
import json
import os
import sys
import time

import numpy
import torch

rows, inputs, width, knots, batch = (int(argument) for argument in sys.argv[2:7])
shapes = [(rows, inputs), (rows, 2), (inputs, width), (width, width), (width,), (width,), (width,), (width,), (knots + 1,)]
numbers = torch.from_numpy(numpy.fromfile(sys.argv[1], dtype=numpy.float32))
x, outcomes, *start = (part.reshape(shape) for part, shape in zip(numbers.split([int(numpy.prod(shape)) for shape in shapes]), shapes))

times = torch.linspace(0, 1, knots) ** 2
left, right = times[:-1], times[1:]
time_inputs = torch.linspace(-2, 2, knots + 1).unsqueeze(1)


def spread(amounts, at, tail):
    """Shares each stretch's amount between its two knots."""
    share = (at - left) / (right - left)
    weights = torch.zeros(len(amounts), knots + 1)
    weights[:, :knots - 1] += amounts * (1 - share)
    weights[:, 1:knots] += amounts * share
    weights[:, knots] = tail
    return weights


def mass_beyond(ends):
    begins = torch.maximum(ends, left)
    return spread((right - begins).clamp(min=0), (begins + right) / 2, 1)


ends, failed = outcomes[:, :1], outcomes[:, 1:] > 0
seen = torch.where(failed, spread(((left <= ends) & (ends < right)).float(), ends, 0), mass_beyond(ends))
whole = mass_beyond(torch.zeros(1, 1))[0]


def epoch(threads):
    torch.set_num_threads(threads)
    weights = [part.clone().requires_grad_() for part in start]
    first, second, by_time, first_bias, second_bias, output, offsets = weights
    adam, total = torch.optim.Adam(weights, lr=float(sys.argv[7])), 0.0
    began = time.perf_counter()
    for at in range(0, rows, batch):
        hidden = (torch.addmm(first_bias, x[at:at + batch], first).unsqueeze(1) + time_inputs * by_time).relu_()
        hidden = torch.addmm(second_bias, hidden.view(-1, width), second).relu_()
        density = torch.softmax(-((hidden @ output).view(-1, knots + 1) + offsets), dim=1)
        loss = ((density @ whole) / (density * seen[at:at + batch]).sum(dim=1)).log().mean()
        adam.zero_grad()
        loss.backward()
        adam.step()
        total += loss.item()
    return time.perf_counter() - began, total * batch / rows


seconds, loss = min(epoch(threads) for threads in (1, os.cpu_count()) for _ in range(3))
print(json.dumps({"seconds": seconds, "loss": loss}))
