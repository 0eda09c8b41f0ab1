"""The account as a tree on the screen."""

import anovarium
from anovarium.app.account_tree import AccountScreen
from tests.app.rig import piloted, using


def finished(name):
    session = anovarium.open_session(name)
    session.run()
    return session


def lit(pane):
    return [row + 1 for row in range(pane.rows.count) if pane.line(row)[0][0].startswith("»")]


@piloted
async def test_a_key_on_a_typed_figure_opens_its_tree_and_enter_goes_to_a_step():
    async with using(finished("lamm")) as user:
        user.bench.choose(user.pane("Output"))
        await user.press("end", "up", "right_square_bracket", "right_square_bracket", "y")
        await user.sees("2630202 (typewriter line 37", "exact arithmetic gives 2630200")
        await user.until(lambda: lit(user.pane("Tape")))
        step = user.app.screen.query_one("Tree").root.children[0].data
        await user.press("down", "enter")
        await user.until(lambda: user.machine.instructions == step)
        await user.press("y")
        assert isinstance(user.app.screen, AccountScreen)


@piloted
async def test_a_key_on_a_check_lights_its_cards():
    async with using(finished("type1")) as user:
        pane = user.pane("Check")
        user.bench.choose(pane)
        await user.until(lambda: pane.checks)
        await user.press("home", "down", "y")
        await user.sees("(total ss) comes from 31 lines", "the sum of 30 squares")
        await user.until(lambda: lit(user.pane("Reader")) == [1, *range(4, 34)])
