// Encodes an indexed-colour PNG (ISO/IEC 15948). A field drawn as one image is far smaller than a shape per cell.

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const BIT_DEPTH = 8;
const INDEXED_COLOR = 3;
const FILTER_UP = 2;

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, 'latin1');
  bytes.set(data, 8);
  bytes.writeUInt32BE(process.getBuiltinModule('node:zlib').crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

/** `indices` run row by row from the top, into the red, green, blue triples of `palette`. Index 0 is transparent. */
export function encodePng(width: number, height: number, indices: Uint8Array, palette: Uint8Array): Buffer {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([BIT_DEPTH, INDEXED_COLOR], 8);
  const filtered = new Uint8Array((width + 1) * height);
  for (let i = 0, from = 0, to = 0; i < height; i++) {
    filtered[to++] = FILTER_UP;
    for (let j = 0; j < width; j++, from++) filtered[to++] = indices[from] - (i > 0 ? indices[from - width] : 0);
  }
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('PLTE', palette),
    chunk('tRNS', Uint8Array.of(0)),
    chunk('IDAT', process.getBuiltinModule('node:zlib').deflateSync(filtered)),
    chunk('IEND', new Uint8Array(0)),
  ]);
}
