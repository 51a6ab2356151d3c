// The contours show nothing that the function does not do, and their labels lie on their lines.

import assert from "node:assert/strict";
import { describe, it } from "node:test";

import { paintContours, quantileLevels } from "../../assets/player/drawing/contours.js";
import { Grid } from "../../assets/player/drawing/grid.js";
import { Resampler } from "../../assets/player/drawing/interpolation.js";
import { LIGHT } from "../../assets/player/drawing/theme.js";
import { UNIT, Viewport } from "../../assets/player/drawing/viewport.js";
import { clearingOf } from "../../assets/player/views/landscape/clearing.js";
import { levelText, LineLabels } from "../../assets/player/views/landscape/line-labels.js";
import { Sheets } from "../../assets/player/views/landscape/sheets.js";

const SIDE = 300;
const VIEW = new Viewport(UNIT, [0, 0, SIDE, SIDE]);
const GREYS = { low: [0, 0, 0], high: [255, 255, 255], line: [255, 255, 255] };
const plain = (green) => ({ low: [0, green, 0], high: [0, green, 0], line: [0, green, 0] });
const SURFACE = { theme: LIGHT, pixelRatio: 1, em: 12, font: () => "", fontSize: (s) => 12 * s };

let strips = [];
globalThis.ImageData = class {
  constructor(width, height) {
    this.data = new Uint8ClampedArray(4 * width * height);
    strips.push(this.data);
  }
};
globalThis.document = { createElement: () => ({ getContext: () => ({ putImageData() {} }) }) };

/** Returns f(x, y) on a lattice from −1 to 1, from the bottom row up. */
function lattice(f, size) {
  const at = (k) => (2 * k) / (size - 1) - 1;
  return Float64Array.from({ length: size ** 2 }, (_, o) =>
    f(at(o % size), at(Math.floor(o / size))),
  );
}
const gridOf = (f, size, ...g) =>
  new Grid({ window: UNIT, size, f: lattice(f, size), g: g.map((each) => lattice(each, size)) });
const pointOf = ([x, y]) => [(2 * x) / SIDE - 1, 1 - (2 * y) / SIDE];
const PIXELS = Array.from({ length: SIDE ** 2 }, (_, o) =>
  pointOf([(o % SIDE) + 0.5, Math.floor(o / SIDE) + 0.5]),
);
const resampled = (f, size, jump) =>
  new Resampler(lattice(f, size), { window: UNIT, size }, UNIT, SIDE, SIDE, jump).all();

/** Returns the red, green, blue and alpha that each pixel is painted with. */
function painted(grid, palette = GREYS) {
  strips = [];
  const context = { getTransform: () => ({ a: 1 }), drawImage() {} };
  paintContours(context, VIEW, grid, grid.levels, palette, [255, 0, 0]);
  return PIXELS.map((_, o) => strips[0].subarray(4 * o, 4 * o + 4));
}

describe("interpolation", () => {
  for (const size of [3, 5, 17]) {
    it(`is exact for a narrow valley from ${size} samples a side`, () => {
      const valley = (x, y) => 1e4 * (y - 0.37 * x - 0.1) ** 2 + x * x;
      const values = resampled(valley, size);
      assert.ok(PIXELS.every((at, o) => Math.abs(values[o] - valley(...at)) < 1e-9));
    });
  }

  it("digs no trench beside a kink", () => {
    assert.ok(resampled((x) => Math.max(0, x - 0.13), 17).every((value) => value >= 0));
  });

  for (const edge of [0.13, 0.95]) {
    it(`gives no value between the two sides of a jump at ${edge}`, () => {
      assert.deepEqual(new Set(resampled((x) => 4 * (x > edge), 17)), new Set([0, 4]));
    });
  }

  it("follows the edge of a jump that was found between the samples", () => {
    const side = (x, y) => x + 0.3 * y - 0.1234;
    const values = resampled(() => 0, 3, { side: lattice(side, 3), values: lattice(() => 4, 3) });
    assert.ok(PIXELS.every((at, o) => values[o] === 4 * (side(...at) > 0)));
  });
});

describe("painted contours", () => {
  it("do not give a pole the colour of a valley", () => {
    const f = (x, y) => 1 / ((3 * x - 0.5) ** 2 + 9 * y * y) ** 2 + 9 * (x * x + y * y);
    const pixels = painted(gridOf(f, 129));
    const high = PIXELS.flatMap((at, o) => (f(...at) > 15 ? [pixels[o]] : []));
    assert.ok(high.length > 100 && high.every(([red, , , alpha]) => red > 200 || !alpha));
  });

  it("put each pixel of exp(100xy) in its true band", () => {
    const f = (x, y) => Math.exp(100 * x * y);
    const grid = gridOf(f, 33);
    const { levels } = grid;
    const pixels = painted(grid);
    const wrong = PIXELS.filter((at, o) => {
      const shade = (255 * levels.filter((level) => level < f(...at)).length) / levels.length;
      // A line lightens its band by up to three tenths.
      return pixels[o][0] < shade - 1 || pixels[o][0] > shade + 0.3 * (255 - shade) + 1;
    });
    assert.ok(levels.length > 10);
    assert.ok(wrong.length < PIXELS.length / 500, `${wrong.length} pixels are wrong`);
  });

  it("are blank where f is undefined, and only there", () => {
    const pixels = painted(gridOf((x, y) => Math.sqrt(x) + y, 33));
    assert.ok(PIXELS.every(([x], o) => Math.abs(x) < 1 / 16 || pixels[o][3] === 255 * (x > 0)));
  });

  it("mute what is infeasible, right into the corner of two constraints", () => {
    const g = [(x, y) => x + y - 0.3, (x, y) => y - x - 0.2];
    const pixels = painted(
      gridOf((x) => x, 3, ...g),
      { ...plain(255), muted: plain(100) },
    );
    PIXELS.forEach((at, o) => {
      const values = g.map((each) => each(...at));
      if (values.some((value) => Math.abs(value) < 0.08)) return;
      assert.equal(pixels[o][1], Math.max(...values) > 0 ? 100 : 255, `at ${at}`);
    });
  });
});

describe("levels", () => {
  it("have two digits at most, or else end in a 5", () => {
    const isRound = (level) => [level, 2 * level].some((each) => +each.toPrecision(2) === each);
    const { levels } = gridOf((x, y) => Math.PI * (x * x + 3 * y * y), 65);
    assert.ok(levels.length > 10 && levels.every(isRound));
  });

  it("are absent where f differs only by rounding, even after large terms have cancelled", () => {
    const noise = (x, y) => 20 + 1e-14 * Math.sin(40 * x + 70 * y);
    assert.deepEqual(quantileLevels(lattice(noise, 17)), []);
    assert.deepEqual(quantileLevels(lattice((x, y) => noise(x, y) - 20, 17)), []);
  });

  it("are there for values that are tiny, or that move in true steps", () => {
    assert.ok(quantileLevels(lattice((x, y) => 1e-30 * (x * x + y), 17)).length > 10);
    assert.ok(quantileLevels(lattice((x) => Math.floor(3 * x), 17)).length > 3);
  });
});

describe("labels on lines", () => {
  function written(grid, taken = []) {
    const texts = [];
    let at;
    const context = new Proxy(
      {
        measureText: (text) => ({ width: 5 * text.length }),
        translate: (...pixel) => (at = pointOf(pixel)),
        fillText: (text) => texts.push({ text, at }),
      },
      { get: (own, name) => own[name] ?? (() => {}) },
    );
    const names = grid.constraints.map((_, k) => `g${k + 1}`);
    new LineLabels(grid.survey(UNIT), VIEW, SURFACE, names, []).draw(context, taken, 1, null);
    return texts;
  }
  const bowl = (x, y) => x * x + 2 * y * y;

  it("give the value that f has where they stand", () => {
    const texts = written(gridOf(bowl, 3));
    assert.ok(texts.length >= 2);
    for (const { text, at } of texts) assert.ok(Math.abs(bowl(...at) - Number(text)) < 0.01);
  });

  it("are there for a function that spans many decades", () => {
    const texts = written(gridOf((x, y) => Math.exp(100 * x * y), 33));
    assert.ok(texts.length >= 2);
    for (const { text, at } of texts)
      assert.ok(Math.abs(Math.log(Number(text.replace("−", "-"))) - 100 * at[0] * at[1]) < 0.5);
  });

  it("name a boundary on its infeasible side", () => {
    const { at } = written(gridOf(bowl, 3, (x) => x - 0.2)).find(({ text }) => text === "g1 = 0");
    assert.ok(at[0] > 0.2 && at[0] < 0.3);
  });

  it("keep clear of what is taken, and off a jump", () => {
    assert.deepEqual(written(gridOf(bowl, 3), [VIEW.area]), []);
    assert.deepEqual(written(gridOf((x) => 4 * (x > 0.1), 65)), []);
  });

  it("have the user's sign, also as differences from the best", () => {
    assert.equal(levelText(-2.5, -1, null), "2.5");
    assert.equal(levelText(2.8662002, 1, 2.8662), "+2e−7");
    assert.equal(levelText(-2.8661998, -1, -2.8662), "−2e−7");
  });
});

describe("a sheet", () => {
  it("is painted once, and never drawn larger than the picture", () => {
    const order = { grid: gridOf((x) => x, 3), window: UNIT, size: [SIDE, SIDE], penalties: [] };
    const drawn = [];
    const context = { drawImage: (...given) => drawn.push(given.slice(5)) };
    strips = [];
    for (const side of [1, 0.5, 1e-12])
      new Sheets(SURFACE).draw(context, new Viewport([0, side, 0, side], VIEW.area), order);
    assert.equal(strips.length, 1);
    assert.deepEqual(drawn, [VIEW.area, VIEW.area, VIEW.area]);
  });
});

describe("a clearing", () => {
  it("lies around a feasible region only while that is small in the picture", () => {
    const grid = gridOf(
      (x) => x,
      129,
      (x, y) => Math.hypot(x - 0.5, y) - 0.05,
    );
    assert.deepEqual(clearingOf(grid, VIEW).centre.map(Math.round), [0.75 * SIDE, SIDE / 2]);
    assert.equal(clearingOf(grid, new Viewport([0.7, 0.8, 0.45, 0.55], VIEW.area)), null);
    assert.equal(
      clearingOf(
        gridOf((x) => x, 3),
        VIEW,
      ),
      null,
    );
  });
});
