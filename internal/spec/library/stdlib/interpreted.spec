// The packages whose code is worth interpreting. Their exact forms travel in facts.

package bufio bytes cmp container/heap container/list container/ring context errors flag io io/fs io/ioutil maps slices sort strings
	interpreted

package encoding/base32 encoding/base64 encoding/binary encoding/csv encoding/hex hash/adler32 hash/fnv internal/byteorder math/bits
	interpreted

package net/netip net/url text/scanner text/tabwriter unicode/utf16
	interpreted

package encoding/pem image image/color internal/filepathlite mime net net/textproto path/filepath
	interpreted
