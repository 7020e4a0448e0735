// Slices, maps, sorting and reflection.

package slices

func Index IndexFunc (s, what) (i)
	ensures -1 <= i && i < len(s)
	writes nothing
	low "returns -1 when there is no match"
	high "can match at any position"

func Contains ContainsFunc (s, what) (ok)
	ensures ok => len(s) >= 1
	writes nothing

func BinarySearch (s, target) (i, found)
func BinarySearchFunc (s, target, compare) (i, found)
	ensures 0 <= i && i <= len(s)
	ensures found => i < len(s)
	writes nothing
	low "can return 0"
	high "returns the length when every element is smaller"

func Equal (a, b) (ok)
func EqualFunc (a, b, eq) (ok)
	ensures ok => len(a) == len(b)
	writes nothing

func Compare CompareFunc Concat IsSorted IsSortedFunc All Values Backward
	writes nothing

func Sort Reverse (s)
func SortFunc SortStableFunc (s, compare)
	writes s

func Clone (s) (t)
	ensures len(t) == len(s)
	writes nothing

func Clip (s) (t)
	ensures len(t) == len(s) && cap(t) == len(s)
	writes nothing

func Grow (s, n) (t)
	requires n >= 0
	ensures len(t) == len(s) && cap(t)-len(s) >= n
	writes nothing

func Insert (s, i, v) (t)
	requires 0 <= i && i <= len(s)
	ensures len(t)-len(v) == len(s)
	writes s

func Delete (s, i, j) (t)
	requires 0 <= i && i <= j && j <= len(s)
	ensures len(t) == len(s)-(j-i)
	writes s

func Replace (s, i, j, v) (t)
	requires 0 <= i && i <= j && j <= len(s)
	ensures len(t)-len(v) == len(s)-(j-i)
	writes s

func DeleteFunc (s, del) (t)
	ensures len(t) <= len(s)
	writes s

func Compact (s) (t)
func CompactFunc (s, eq) (t)
	ensures len(t) <= len(s)
	ensures len(s) >= 1 => len(t) >= 1
	writes s

func Min Max (s) (e)
func MinFunc MaxFunc (s, compare) (e)
	requires len(s) >= 1
	writes nothing

func Repeat (s, count) (t)
	requires count >= 0
	ensures count >= 1 => len(t) >= len(s)
	ensures len(s) == 1 => len(t) == count
	writes nothing

func Chunk (s, n) (seq)
	requires n >= 1
	writes nothing

package maps

func All Keys Values Clone Equal EqualFunc
	writes nothing

package sort

func Search (n, f) (i)
	ensures i >= 0
	ensures n >= 0 => i <= n
	writes nothing; passes f below n
	low "can return 0"
	high "returns the length when every element is smaller"

func Find (n, compare) (i, found)
	ensures i >= 0
	ensures n >= 0 => i <= n
	ensures found => i < n
	writes nothing; passes compare below n

func SearchInts SearchStrings SearchFloat64s (s, x) (i)
	ensures 0 <= i && i <= len(s)
	writes nothing
	low "can return 0"
	high "returns the length when every element is smaller"

func Ints Strings Float64s (s)
	writes s

func Slice SliceStable (x, less)
func SliceIsSorted (x, less) (ok)
	writes x; inert x; passes less within x

func Sort Stable (data)
func IsSorted (data) (ok)
	passes data below-Len-of data

func Reverse (data) (reversed)
	ensures reversed != nil
	writes nothing; inert data; passes data through data

func Interface.Len (data) (n)
	ensures n >= 0

package container/heap

func Init (h)
	passes h below-Len-of h

func Push (h, x)
	passes h below-Len-of h; pushes

func Pop (h) (x)
	passes h below-Len-of h; pops

func Fix (h, i)
	passes h below-Len-of h; given i

func Remove (h, i) (x)
	passes h below-Len-of h; given i; pops

package reflect

func DeepEqual (x, y) (ok)
	pure; inert x y

func Value.Len Value.NumField (v) (n)
func Type.NumField Type.NumIn Type.NumOut Type.NumMethod Type.Len (t) (n)
	ensures n >= 0

func TypeOf (x) (t)
	also x != nil => t != nil
	writes nothing; inert x
	nil "returns nil for a nil interface"

func ValueOf (x) (v)
	writes nothing; inert x

func Value.Kind Value.IsValid Value.IsNil Value.Bool Value.Int Value.Uint Value.Float Value.Elem Value.Field Value.Index
	writes nothing

func Type.Elem Type.Key (t) (part)
func Type.In Type.Out (t, i) (part)
	ensures part != nil
