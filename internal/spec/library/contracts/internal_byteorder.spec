package internal/byteorder

//ai:spec byteorder.BEUint16(b) (v)
//ai:check requires len(b) >= 2

//ai:spec byteorder.BEPutUint16(b, v)
//ai:check requires len(b) >= 2

//ai:spec byteorder.BEAppendUint16(b, v) (out)
//ai:trust ensures len(out)-2 == len(b)

//ai:spec byteorder.BEUint32(b) (v)
//ai:check requires len(b) >= 4

//ai:spec byteorder.BEPutUint32(b, v)
//ai:check requires len(b) >= 4

//ai:spec byteorder.BEAppendUint32(b, v) (out)
//ai:trust ensures len(out)-4 == len(b)

//ai:spec byteorder.BEUint64(b) (v)
//ai:check requires len(b) >= 8

//ai:spec byteorder.BEPutUint64(b, v)
//ai:check requires len(b) >= 8

//ai:spec byteorder.BEAppendUint64(b, v) (out)
//ai:trust ensures len(out)-8 == len(b)

//ai:spec byteorder.LEUint16(b) (v)
//ai:check requires len(b) >= 2

//ai:spec byteorder.LEPutUint16(b, v)
//ai:check requires len(b) >= 2

//ai:spec byteorder.LEAppendUint16(b, v) (out)
//ai:trust ensures len(out)-2 == len(b)

//ai:spec byteorder.LEUint32(b) (v)
//ai:check requires len(b) >= 4

//ai:spec byteorder.LEPutUint32(b, v)
//ai:check requires len(b) >= 4

//ai:spec byteorder.LEAppendUint32(b, v) (out)
//ai:trust ensures len(out)-4 == len(b)

//ai:spec byteorder.LEUint64(b) (v)
//ai:check requires len(b) >= 8

//ai:spec byteorder.LEPutUint64(b, v)
//ai:check requires len(b) >= 8

//ai:spec byteorder.LEAppendUint64(b, v) (out)
//ai:trust ensures len(out)-8 == len(b)
