"""All that the browser is sent, as frozen records, which `packing.to_json` writes.

Each module follows the file of the same name in assets/player/types. A record has the name of its
type there, and that type says what each field means. tests/player/test_types.py holds the two
together.
"""
