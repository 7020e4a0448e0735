TEXT ·advance(SB), 0, $0-8
	JMP ·fromAssembly(SB)
