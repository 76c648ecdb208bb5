"""What a household asks of a board, in a seeded order or one of each."""

import asyncio
import base64
import copy
import random

_LOOKS = ("Morning", "Lagerfeuer 🔥", "A look with the longest name yet")


class MixedCalls:
    """Each method of `_WEIGHTS` is one call, or the few that belong together."""

    def __init__(self, home, seed=0):
        self.home = home
        self.chance = random.Random(seed)
        self.looks = {}  # the light that each was saved from

    def _light(self):
        """Strips as often as segments, for they ask more of the memory."""
        return self.chance.choice(self.chance.choice([self.home.strips, list(self.home.lights)]))

    def _color(self):
        return list(self.chance.randbytes(3))

    async def _set(self, **request):
        fade_ms = self.chance.choice([0, 250, 250, 2000])
        request = {"light": self._light(), "on": True, "transition_ms": fade_ms} | request
        await self.home.call("set_light", **request)

    async def effect(self):
        await self._set(effect=self.chance.choice(self.home.description["effects"]))

    async def tune(self):
        palette = self.chance.choice(self.home.description["palettes"])
        speed, intensity = self.chance.randrange(101), self.chance.randrange(101)
        await self._set(palette=palette, speed=speed, intensity=intensity)

    async def color(self):
        await self._set(**self.chance.choice([{"rgb": self._color()}, {"kelvin": 2700}]))

    async def dim(self):
        level = self.chance.uniform(0.01, 1)
        self.home.clients[0].api.light_command(8 * self._light(), state=True, brightness=level)
        await self.home.clients[0].call("status")

    async def off(self):
        await self._set(on=False)

    async def paint(self):
        light = self._light()
        # The simulator's addresses begin with 8. Pixels that spell one could hold garbage.
        pixels = self.chance.randbytes(3 * self.home.lights[light]).replace(b"\x08", b"\x09")
        await self.home.paint(light, pixels)

    async def paint_ranges(self):
        light = self._light()
        starts = self.chance.choices(range(self.home.lights[light]), k=12)
        ranges = [{"start": start, "length": 1, "rgb": self._color()} for start in starts]
        await self.home.call("set_pixels", light=light, ranges=ranges, clear=True)

    async def gradient(self):
        colors = [self._color() for _ in range(self.chance.randint(2, 16))]
        await self.home.call("gradient", light=self._light(), colors=colors)

    async def progress(self):
        await self.home.call("progress", light=self._light(), percent=self.chance.randrange(101))

    async def alert(self):
        await self.home.call("alert", light=self._light(), rgb=self._color(), duration_ms=300)

    async def show_count(self):
        strip = self.chance.choice(self.home.strips)
        await self.home.call("show_count", strip=strip, duration_ms=300)

    async def save_look(self):
        name, light = self.chance.choice(_LOOKS), self._light()
        await self.home.call("set_light", light=light, on=True)
        await self.home.call("save_look", light=light, name=name)
        self.looks[name] = light

    async def _a_look(self):
        if not self.looks:
            await self.save_look()
        return self.chance.choice(sorted(self.looks))

    async def recall_look(self):
        name = await self._a_look()
        await self._set(light=self.looks[name], effect=name)

    async def back_up_look(self):
        name, data = await self._a_look(), b""
        while True:
            page = await self.home.call("export_look", name=name, start=len(data) // 3)
            if not (more := base64.b64decode(page["data"])):
                break
            data += more
        await self.home.call("import_look", data, look=page["look"])

    async def delete_look(self):
        name = await self._a_look()
        await self.home.call("delete_look", name=name)
        del self.looks[name]

    async def read_together(self):
        actions = self.chance.choices(["status", "describe", "get_settings", "get_hardware"], k=3)
        await asyncio.gather(*(client.call(actions.pop()) for client in self.home.clients))

    async def change_settings(self):
        settings = copy.deepcopy(self.home.settings)
        settings["name"] = f"Board {self.chance.randrange(1000)}"
        await self.home.change(settings)

    async def change_strip(self):
        """On a heap that is full, this takes a restart."""
        settings = copy.deepcopy(self.home.settings)
        self.chance.choice(settings["strips"])["gamma"] = self.chance.choice([2, 2.2, 2.5])
        assert (refusal := await self.home.offer(settings)) is None, refusal

    async def stream(self):
        if self.home.settings.get("ddp"):
            await self.home.stream((self.chance.randint(1, 255), 7, 77))
            await self.effect()
            if self.chance.random() < 0.7:
                await self.home.call("end_stream")

    async def reconnect(self):
        await self.home.rejoin(self.chance.randrange(3))

    async def run(self, count):
        calls = self.chance.choices(list(_WEIGHTS), list(_WEIGHTS.values()), k=count)
        for number, call in enumerate(calls):
            await self._make(call, f"call {number + 1} of {count}")

    async def one_of_each(self):
        for call in _WEIGHTS:
            await self._make(call, "one of each")

    async def every_effect(self):
        """On all strips and segments at once, each with its own, and over a painting."""
        for strip in self.home.strips:
            await self.home.call("gradient", light=strip, colors=[self._color(), self._color()])
        lights = list(self.home.lights)
        effects = self.home.description["effects"]
        for place, effect in enumerate(effects, -len(effects)):  # ends on the last light
            await self._set(light=lights[place % len(lights)], effect=effect)
            await asyncio.sleep(0.03)
            self.home.check_unharmed()

    async def _make(self, call, when):
        task = asyncio.create_task(call(self))
        try:
            # A board that has taken the network's memory may never answer.
            while not (task.done() or self.home.board.simulation.memory_faults):
                await asyncio.wait([task], timeout=0.2)
            if not task.cancel():
                task.result()
            self.home.check_unharmed()
        except Exception as error:
            error.add_note(f"During {call.__name__}, {when}")
            raise


_WEIGHTS = {
    MixedCalls.effect: 20,
    MixedCalls.tune: 8,
    MixedCalls.color: 8,
    MixedCalls.dim: 8,
    MixedCalls.off: 4,
    MixedCalls.paint_ranges: 4,
    MixedCalls.gradient: 5,
    MixedCalls.progress: 4,
    MixedCalls.alert: 3,
    MixedCalls.show_count: 1,
    MixedCalls.paint: 5,
    MixedCalls.save_look: 6,
    MixedCalls.recall_look: 6,
    MixedCalls.back_up_look: 2,
    MixedCalls.delete_look: 1,
    MixedCalls.read_together: 8,
    MixedCalls.change_settings: 2,
    MixedCalls.change_strip: 2,
    MixedCalls.stream: 2,
    MixedCalls.reconnect: 1,
}
