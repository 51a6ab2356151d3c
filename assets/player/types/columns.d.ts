// How arrays travel from Python (gbnm/player/packing.py) to the browser.
//
// Every type in this folder is declared as JavaScript sees it after `unpack`, and `Packed<T>` is
// the same thing as JSON. The format is internal and may change; run files are the lasting one.
// tests/player/test_types.py checks what Python really sends against these types.
//
// A key is the name of a field of a Python record, in camelCase. Only a key that is also a column
// of the run file, such as `small_tol`, keeps its spelling.

declare const isColumn: unique symbol;

/** A column of text. The optional key is never there; it lets `Packed` tell this from a list. */
export type Words<Word extends string = string> = Word[] & { readonly [isColumn]?: true };

/** A column of truth values, as 0 and 1. */
export type Flags = Uint8Array;

/** A column of points, laid out x, y, x, y, … */
export type Points = Float64Array;

/** A column of numbers, packed for transport. */
export interface PackedColumn<NumberType extends string> {
  packed: NumberType;
  /** The little-endian bytes, row after row, in base64. */
  data: string;
}

/** A column of text, packed for transport. */
export interface PackedWords<Word> extends PackedColumn<"uint8"> {
  /** The distinct words, which the numbers index. */
  words: Word[];
}

/** A `T` as it is sent, with each of its columns packed. */
export type Packed<T> = T extends Float64Array
  ? PackedColumn<"float64">
  : T extends Float32Array
    ? PackedColumn<"float32">
    : T extends Int32Array
      ? PackedColumn<"int32">
      : T extends Uint8Array
        ? PackedColumn<"uint8">
        : T extends Markup
          ? T
          : typeof isColumn extends keyof T
            ? PackedWords<T[number & keyof T]>
            : { [Key in keyof T]: Packed<T[Key]> };

/**
 * An element of a text or a formula: its tag (`p`, `b`, `a` or MathML), attributes and children.
 * It is sent as lists and not as HTML, so that a user's text always stays text.
 */
export type Markup = [tag: string, attributes: Record<string, string>, ...(string | Markup)[]];
