package chcgen

func (t *translator) findEscapes()            {}
func (f *function) addSnapshots()             {}
func (f *function) fillSnapshot(*test, point) {}
