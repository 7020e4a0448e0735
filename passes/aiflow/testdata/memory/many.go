package memory

type Streams struct {
	At0, At1, At2, At3, At4, At5, At6, At7, At8, At9, At10, At11, At12, At13, At14, At15, At16, At17, At18, At19 int
	Data                                                                                                         []byte
}

// ManyCursors has more fields that change in its loop than a block has room for.
func ManyCursors(s *Streams, n uint8) (sum byte) {
	for range n {
		if 0 <= s.At0 && s.At0 < len(s.Data) {
			sum += s.Data[s.At0] // proved
			s.At0++
		}
		if 0 <= s.At1 && s.At1 < len(s.Data) {
			sum += s.Data[s.At1] // proved
			s.At1++
		}
		if 0 <= s.At2 && s.At2 < len(s.Data) {
			sum += s.Data[s.At2] // proved
			s.At2++
		}
		if 0 <= s.At3 && s.At3 < len(s.Data) {
			sum += s.Data[s.At3] // proved
			s.At3++
		}
		if 0 <= s.At4 && s.At4 < len(s.Data) {
			sum += s.Data[s.At4] // proved
			s.At4++
		}
		if 0 <= s.At5 && s.At5 < len(s.Data) {
			sum += s.Data[s.At5] // proved
			s.At5++
		}
		if 0 <= s.At6 && s.At6 < len(s.Data) {
			sum += s.Data[s.At6] // proved
			s.At6++
		}
		if 0 <= s.At7 && s.At7 < len(s.Data) {
			sum += s.Data[s.At7] // proved
			s.At7++
		}
		if 0 <= s.At8 && s.At8 < len(s.Data) {
			sum += s.Data[s.At8] // proved
			s.At8++
		}
		if 0 <= s.At9 && s.At9 < len(s.Data) {
			sum += s.Data[s.At9] // proved
			s.At9++
		}
		if 0 <= s.At10 && s.At10 < len(s.Data) {
			sum += s.Data[s.At10] // proved
			s.At10++
		}
		if 0 <= s.At11 && s.At11 < len(s.Data) {
			sum += s.Data[s.At11] // proved
			s.At11++
		}
		if 0 <= s.At12 && s.At12 < len(s.Data) {
			sum += s.Data[s.At12] // proved
			s.At12++
		}
		if 0 <= s.At13 && s.At13 < len(s.Data) {
			sum += s.Data[s.At13] // proved
			s.At13++
		}
		if 0 <= s.At14 && s.At14 < len(s.Data) {
			sum += s.Data[s.At14] // proved
			s.At14++
		}
		if 0 <= s.At15 && s.At15 < len(s.Data) {
			sum += s.Data[s.At15] // proved
			s.At15++
		}
		if 0 <= s.At16 && s.At16 < len(s.Data) {
			sum += s.Data[s.At16] // proved
			s.At16++
		}
		if 0 <= s.At17 && s.At17 < len(s.Data) {
			sum += s.Data[s.At17] // proved
			s.At17++
		}
		if 0 <= s.At18 && s.At18 < len(s.Data) {
			sum += s.Data[s.At18] // proved
			s.At18++
		}
		if 0 <= s.At19 && s.At19 < len(s.Data) {
			sum += s.Data[s.At19] // proved
			s.At19++
		}
	}
	return sum + s.Data[s.At19] // fails
}
