"""A group of commands whose help cuts no description short."""

import sys

import click


class WholeHelpGroup(click.Group):
    """Lists each command with the whole of its first sentence, wrapped, where click would end it with dots."""

    def sections(self, ctx: click.Context) -> dict[str, list[str]]:
        """Give the names of the commands under each heading."""
        return {"Commands": self.list_commands(ctx)}

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.list_commands(ctx)))
        for heading, names in self.sections(ctx).items():
            commands = {name: command for name in names if (command := self.get_command(ctx, name))}
            with formatter.section(heading):
                formatter.write_dl(
                    [(name.ljust(width), command.get_short_help_str(sys.maxsize)) for name, command in commands.items()]
                )
