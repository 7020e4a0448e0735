// The packages whose code is worth interpreting. Their exact forms travel in facts.

package bufio bytes cmp container/heap container/list container/ring encoding/binary encoding/hex
	interpreted

package internal/byteorder io maps math/bits slices sort strings unicode/utf16
	interpreted
