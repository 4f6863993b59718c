"""What a schema's type annotations say of the shape of its file."""

from collections.abc import Iterator
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel


def choices(annotation: Any) -> list[Any]:
    """The bare types that an annotation allows, but for None."""
    if get_origin(annotation) is Annotated:
        return choices(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [kind for member in get_args(annotation) for kind in choices(member)]
    return [] if annotation is NoneType else [annotation]


def is_list(kind: Any) -> bool:
    return get_origin(kind) in (tuple, list, set, frozenset)


def is_table(kind: Any) -> bool:
    return get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel)


def keys_of(schema: type[BaseModel]) -> dict[str, Any]:
    """A table's keys with their annotations."""
    return {field.alias or name: field.annotation for name, field in schema.model_fields.items()}


def key_paths(annotation: Any) -> Iterator[tuple[str, ...]]:
    """Every key under an annotation, each table before its own keys."""
    for kind in choices(annotation):
        if is_list(kind):
            yield from key_paths(get_args(kind)[0])
        elif is_table(kind):
            for key, inner in keys_of(kind).items():
                yield (key,)
                yield from ((key, *path) for path in key_paths(inner))
