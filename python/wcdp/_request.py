"""What a solve was asked, so that a result can ask again."""

import dataclasses

from wcdp import _core
from wcdp._jobs import Job, make_options
from wcdp._players import Player


@dataclasses.dataclass(frozen=True)
class Request:
    """The arguments of a solve."""

    methods: list[str]
    seed: int
    preset: str
    threads: int | None
    progress: bool | None
    settings: dict[str, str]

    def run(
        self,
        model: _core.Model,
        given_policy: Player | None = None,
        all_periods: bool = False,
    ) -> _core.Solution:
        """Solve the model."""
        if self.preset not in ("tight", "paper"):
            raise ValueError(f"preset is {self.preset!r}; it must be tight or paper")
        options = make_options(self.seed, self.threads, self.settings)
        job = Job(self.progress)
        player = given_policy and given_policy.through(job.on_caller)
        make = None if player is None else lambda _: player
        paper = self.preset == "paper"
        return job.run(
            lambda: model.solve(self.methods, paper, all_periods, options, job.watch, make)
        )
