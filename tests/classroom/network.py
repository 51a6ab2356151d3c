"""A room's network and clock, between the server's own code and that of browsers.js."""

import asyncio
import json

from starlette.datastructures import Headers

from gbnm.server.class_sockets import Rooms


class Line:
    """One socket. The server holds this end, and what is on its way waits in `up` and `down`."""

    headers = Headers()

    def __init__(self, owner):
        self.owner = owner
        self.up, self.down, self.arrived = [], [], asyncio.Queue()
        self.serving = None
        self.is_stalled = False
        self.is_dead = False

    async def accept(self):
        self.down.append(("open", None))

    async def receive(self):
        text = await self.arrived.get()
        return {"type": "websocket.receive" if text else "websocket.disconnect", "text": text}

    async def send_text(self, text):
        self.down.append(("message", text))

    async def send_json(self, message):
        await self.send_text(json.dumps(message))

    async def close(self):
        self.down.append(("close", None))


class Network:
    def __init__(self, node):
        self.node = node
        self.rooms, self.lines, self.screens = Rooms(), [], {}
        self.silent = set()  # the browsers that have lost the Wi-Fi
        self.now = 0.0

    def monotonic(self):
        return self.now

    def do(self, *action):
        print(json.dumps(action), file=self.node.stdin, flush=True)
        reply = json.loads(self.node.stdout.readline())
        self.screens = reply["screens"]
        for index, event, data in reply["wire"]:
            if event == "open":
                self.lines.append(Line(data))
            else:
                self.lines[index].up.append(data)

    def wait(self, milliseconds):
        self.now += milliseconds / 1000
        self.do("world", "wait", milliseconds)

    def latest(self, owner):
        return [line for line in self.lines if line.owner == owner][-1]

    def cut(self, owner):
        """Close a browser's socket. What was on its way is lost, and the server is not told."""
        line = self.latest(owner)
        line.is_dead = True
        self.do("world", "hear", self.lines.index(line), [("close", None)])

    async def carry(self):
        """Deliver what is on its way, once in each direction, and return whether there was any."""
        is_busy = False
        for index, line in enumerate(self.lines):
            if line.is_dead or line.is_stalled or line.owner in self.silent:
                continue
            if line.up or not line.serving:
                is_busy = True
                line.serving = line.serving or asyncio.create_task(self.rooms.serve(line))
                turns = 10 + len(line.up)
                while line.up:
                    line.arrived.put_nowait(line.up.pop(0))
                for _ in range(turns):
                    await asyncio.sleep(0)
            if line.down:
                is_busy, events, line.down = True, line.down, []
                self.do("world", "hear", index, events)
        return is_busy

    async def flush(self):
        while await self.carry():
            pass

    async def mend(self):
        """Bring the Wi-Fi back, and wait until every browser has noticed."""
        self.silent.clear()
        for line in self.lines:
            line.is_stalled = False
        await self.flush()
        for _ in range(2):
            self.wait(3000)
            await self.flush()
