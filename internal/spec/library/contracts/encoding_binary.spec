package encoding/binary

//ai:spec (binary.bigEndian).Uint16(order, b) (v)
//ai:check requires len(b) >= 2

//ai:spec (binary.bigEndian).PutUint16(order, b, v)
//ai:check requires len(b) >= 2

//ai:spec (binary.bigEndian).AppendUint16(order, b, v) (out)
//ai:trust ensures len(out)-2 == len(b)

//ai:spec (binary.bigEndian).Uint32(order, b) (v)
//ai:check requires len(b) >= 4

//ai:spec (binary.bigEndian).PutUint32(order, b, v)
//ai:check requires len(b) >= 4

//ai:spec (binary.bigEndian).AppendUint32(order, b, v) (out)
//ai:trust ensures len(out)-4 == len(b)

//ai:spec (binary.bigEndian).Uint64(order, b) (v)
//ai:check requires len(b) >= 8

//ai:spec (binary.bigEndian).PutUint64(order, b, v)
//ai:check requires len(b) >= 8

//ai:spec (binary.bigEndian).AppendUint64(order, b, v) (out)
//ai:trust ensures len(out)-8 == len(b)

//ai:spec (binary.littleEndian).Uint16(order, b) (v)
//ai:check requires len(b) >= 2

//ai:spec (binary.littleEndian).PutUint16(order, b, v)
//ai:check requires len(b) >= 2

//ai:spec (binary.littleEndian).AppendUint16(order, b, v) (out)
//ai:trust ensures len(out)-2 == len(b)

//ai:spec (binary.littleEndian).Uint32(order, b) (v)
//ai:check requires len(b) >= 4

//ai:spec (binary.littleEndian).PutUint32(order, b, v)
//ai:check requires len(b) >= 4

//ai:spec (binary.littleEndian).AppendUint32(order, b, v) (out)
//ai:trust ensures len(out)-4 == len(b)

//ai:spec (binary.littleEndian).Uint64(order, b) (v)
//ai:check requires len(b) >= 8

//ai:spec (binary.littleEndian).PutUint64(order, b, v)
//ai:check requires len(b) >= 8

//ai:spec (binary.littleEndian).AppendUint64(order, b, v) (out)
//ai:trust ensures len(out)-8 == len(b)

//ai:spec binary.Uvarint(buf) (v, n)
//ai:trust ensures -11 <= n && n <= 10 && n <= len(buf) && -n <= len(buf)

//ai:spec binary.Varint(buf) (v, n)
//ai:trust ensures -11 <= n && n <= 10 && n <= len(buf) && -n <= len(buf)

//ai:spec binary.PutUvarint(buf, v) (n)
//ai:trust ensures 1 <= n && n <= 10 && n <= len(buf)

//ai:spec binary.PutVarint(buf, v) (n)
//ai:trust ensures 1 <= n && n <= 10 && n <= len(buf)

//ai:spec binary.AppendUvarint(buf, v) (out)
//ai:trust ensures 1 <= len(out)-len(buf) && len(out)-len(buf) <= 10

//ai:spec binary.AppendVarint(buf, v) (out)
//ai:trust ensures 1 <= len(out)-len(buf) && len(out)-len(buf) <= 10
