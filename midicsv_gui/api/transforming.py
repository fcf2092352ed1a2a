"""Each transform as a function that changes a song, or a selection, in place."""

import inspect
from collections.abc import Callable
from typing import Any, Concatenate, NamedTuple, ParamSpec, get_args

from midicsv_gui.api.song import Selection, Song
from midicsv_gui.transforms.declaration import Transform

P = ParamSpec("P")


class Report(NamedTuple):
    changed: bool
    summary: str
    left_out: tuple[str, ...]
    """What could not be done as asked, a sentence for each reason."""

    def __str__(self) -> str:
        return " ".join((self.summary, *self.left_out))


def function_for(transform: Transform[P]) -> Callable[Concatenate[Song | Selection, P], Report]:
    def function(target: Song | Selection, /, *args: P.args, **values: P.kwargs) -> Report:
        signature.bind(target, *args, **values)
        if isinstance(target, Selection):
            song, selected = target._owner, target._mask
        elif isinstance(target, Song):
            song, selected = target, None
        else:
            raise TypeError(f"Expected a Song or a Selection, not {type(target).__name__}.")
        outcome = transform.plan(song._song, selected, **values)
        return Report(song._apply(outcome.edit), outcome.summary, outcome.sentences[1:])

    signature = _signature(transform)
    function.__name__ = function.__qualname__ = transform.function.__name__
    function.__module__ = "midicsv_gui"
    function.__doc__ = _documentation(transform)
    function.__signature__ = signature  # type: ignore[attr-defined]
    return function


def _signature(transform: Transform[Any]) -> inspect.Signature:
    scope, *declared = inspect.signature(transform.function, eval_str=True).parameters.values()
    target = scope.replace(name="target", kind=scope.POSITIONAL_ONLY, annotation=Song | Selection)
    plain = [each.replace(annotation=get_args(each.annotation)[0]) for each in declared]
    return inspect.Signature([target, *plain], return_annotation=Report)


def _documentation(transform: Transform[Any]) -> str:
    lines = [f"{each.name}: {each.parameter.help}" for each in transform.arguments]
    return "\n".join([transform.description, "", *lines]).strip()
