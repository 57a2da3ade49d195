"""The function reference, written from the declarations."""

from collections.abc import Iterator

from xlfuncs.functions import TOPICS
from xlfuncs.functions.declaration import SheetFunction, literal


def topics() -> Iterator[tuple[str, tuple[SheetFunction, ...]]]:
    for topic in TOPICS:
        yield (topic.__doc__ or "").splitlines()[0], topic.FUNCTIONS


def example_text(function: SheetFunction) -> tuple[str, str]:
    """The example's formula and its result."""
    return f"={function.name}({','.join(map(literal, function.example.arguments))})", literal(function.example.result)


def markdown() -> str:
    lines = [
        "# Function reference",
        "",
        "Generated from the declarations. [Typing and messages](typing.md) has the rules that all functions share.",
        "Examples use English separators; `{1,2;3,4}` stands for a range of two rows.",
        "",
    ]
    for title, functions in topics():
        lines.append(f"- **{title}:** " + ", ".join(f"[{f.name}](#{f.name.lower()})" for f in functions))
    for title, functions in topics():
        lines += ["", f"## {title}"]
        for function in functions:
            lines += ["", f"### {function.name}", "", f"`{function.signature}`", "", function.full_description, ""]
            lines += [f"- `{argument.name}`: {argument.help}" for argument in function.arguments]
            lines += ["", "`{}` gives `{}`.".format(*example_text(function))]
    return "\n".join(lines) + "\n"
