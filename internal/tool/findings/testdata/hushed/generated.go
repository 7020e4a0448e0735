// Code generated for a test. DO NOT EDIT.

package hushed

func Generated(row []int) int { return row[len(row)] } // expect: quiet index
