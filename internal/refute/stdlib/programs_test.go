package stdlib_test

// The tests parse this file, so each function here is both compiled and interpreted, on many texts.

import (
	"bufio"
	"bytes"
	"context"
	"encoding/base64"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"log"
	"maps"
	"math/rand"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"
)

// dump spells out a value by reflection, with what its pointers point to.
func dump(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if v.IsNil() {
			return "nil"
		}
		return v.Elem().Kind().String() + ":" + dump(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, v.Type().Field(i).Name+"="+dump(v.Field(i)))
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			parts = append(parts, dump(v.Index(i)))
		}
	case reflect.Map:
		for it := v.MapRange(); it.Next(); {
			parts = append(parts, dump(it.Key())+"="+dump(it.Value()))
		}
		slices.Sort(parts)
	case reflect.String:
		return strconv.Quote(v.String())
	default:
		return fmt.Sprint(v.Interface())
	}
	return fmt.Sprint(v.IsZero(), parts)
}

func outcome(target any, err error) string {
	return fmt.Sprint(err == nil, err == io.EOF, err == io.ErrUnexpectedEOF, dump(reflect.ValueOf(target)))
}

type (
	Inner struct{ B, Deep int8 }
	shout string
	sized int

	message struct {
		*Inner
		A    *struct{ A, B *uint8 } `json:"a,omitempty"`
		B    []float32
		C    map[string]*bool
		D    any
		E    [2]string
		F    []byte
		G    shout
		H    *sized
		I    json.RawMessage
		J    map[int]message
		Skip int `json:"-"`
	}
)

func (s *shout) UnmarshalText(text []byte) error {
	*s = shout(bytes.ToUpper(text))
	return nil
}

func (s *sized) UnmarshalJSON(raw []byte) error {
	if *s = sized(len(raw)); len(raw) == 2 {
		return io.ErrClosedPipe
	}
	return nil
}

func jsonStruct(s string) string {
	v := message{E: [2]string{"x", "y"}, C: map[string]*bool{"old": nil}}
	return outcome(&v, json.Unmarshal([]byte(s), &v))
}

func jsonAny(s string) string {
	var v any = 7
	return outcome(&v, json.Unmarshal([]byte(s), &v))
}

func jsonStream(s string) (out string) {
	d := json.NewDecoder(strings.NewReader(s + s))
	d.UseNumber()
	d.DisallowUnknownFields()
	for range 3 {
		var v struct{ A, B any }
		out += outcome(&v, d.Decode(&v))
	}
	return out
}

func xmlStruct(s string) string {
	var v struct {
		XMLName xml.Name `xml:"r"`
		ID      int8     `xml:"id,attr"`
		Items   []struct {
			Text string `xml:",chardata"`
			N    *uint  `xml:"n"`
		} `xml:"i"`
		Deep *string `xml:"a>b"`
	}
	return outcome(&v, xml.Unmarshal([]byte(s), &v))
}

func csvRecords(s string) string {
	records, err := csv.NewReader(strings.NewReader(s)).ReadAll()
	return fmt.Sprintf("%q %v", records, err)
}

func scanLines(s string) string {
	var lines []string
	for scanner := bufio.NewScanner(strings.NewReader(s)); scanner.Scan(); {
		lines = append(lines, strings.Map(unicode.ToUpper, scanner.Text()))
	}
	word, err := bufio.NewReaderSize(bytes.NewBufferString(s), 16).ReadString(' ')
	return fmt.Sprintf("%q %q %v", lines, word, err)
}

func scanValues(s string) string {
	var a, b int8 = 5, 6
	var word string
	n, err := fmt.Sscanf(s, "%d,%d", &a, &b)
	r := strings.NewReader(s)
	k, _ := fmt.Fscan(r, &word, &b)
	return fmt.Sprint(n, err == nil, k, a, b, word, r.Len())
}

func readStream(s string) string {
	r, buf := strings.NewReader(s), make([]byte, 3)
	n, err := io.ReadFull(r, buf)
	k, atErr := r.ReadAt(buf[:2], 2)
	_, emptyErr := r.Read(nil)
	pos, seekErr := r.Seek(-2, io.SeekEnd)
	b, byteErr := r.ReadByte()
	var rest strings.Builder
	copied, _ := io.Copy(&rest, r)
	return fmt.Sprint(n, err, k, atErr, emptyErr, pos, seekErr == nil, b, byteErr, copied, buf, rest.String())
}

func parseFlags(s string) string {
	set := flag.NewFlagSet("", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.Usage = func() {}
	n, v, d := set.Int("n", 3, ""), set.Bool("v", false, ""), set.Duration("d", 0, "")
	err := set.Parse(strings.Fields(s))
	return fmt.Sprint(*n, *v, *d, set.Args(), err)
}

type counted struct{ calls *int }

func (c counted) String() string {
	*c.calls++
	return "c" + strconv.Itoa(*c.calls)
}

func formatValues(s string) string {
	calls := 0
	c := counted{&calls}
	nested := struct {
		Shown  []counted
		hidden struct{ n int8 }
		Table  map[string]any
		Nil    *int
		Err    error
	}{Shown: []counted{c, c}, Table: map[string]any{"z": c, "y": 1.5, s: nil}}
	return fmt.Sprintf("%v|%+v|%-6s|%x|%q|%5.1f|%*d|%c|%v", &nested, nested, c, []byte(s), s, float32(len(s))/3, 4, len(s), 'é', []byte(s)) +
		fmt.Sprint(1, 2, s, shout(s), 3, c, nil, true) + fmt.Sprintln(time.Duration(len(s))*time.Second, uint8(200))
}

type coded int

func (c coded) Error() string        { return "code " + strconv.Itoa(int(c)) }
func (c coded) Is(target error) bool { return c == 1 && target == fs.ErrNotExist }

func wrapErrors(s string) string {
	_, parseErr := strconv.ParseInt(s, 10, 8)
	one := fmt.Errorf("at %q: %w", s, coded(len(s)))
	all := errors.Join(fmt.Errorf("%w, %w", io.EOF, one), parseErr)
	var code coded
	var number *strconv.NumError
	found := errors.As(all, &number)
	return fmt.Sprint(all, errors.Is(all, io.EOF), errors.Is(all, os.ErrNotExist), errors.Is(all, strconv.ErrRange), errors.Is(one, io.EOF),
		errors.As(all, &code), int(code), found && number.Err == strconv.ErrSyntax, errors.Unwrap(one) == code, os.IsNotExist(one), os.IsNotExist(fs.ErrNotExist))
}

func logLines(s string) string {
	var out strings.Builder
	calls := 0
	log.New(&out, "p: ", 0).Print(s, counted{&calls})
	log.New(io.Discard, "", 0).Print(counted{&calls})
	var stamped bytes.Buffer
	log.New(&stamped, "", log.LstdFlags).Println(s)
	return fmt.Sprint(out.String(), calls, stamped.Len())
}

var word = regexp.MustCompile(`(\pL)\w*`)

func transformText(s string) string {
	decoded, err := base64.RawURLEncoding.DecodeString(s)
	greek := strings.IndexFunc(s, func(r rune) bool { return unicode.In(r, unicode.Greek, unicode.Punct) })
	return fmt.Sprint(decoded, err, greek, word.ReplaceAllStringFunc(s, strings.ToUpper), word.FindAllStringSubmatch(s, -1),
		word.FindReaderSubmatchIndex(strings.NewReader(s)),
		strings.NewReplacer("a", "bb").Replace(s), string(strconv.AppendQuote([]byte("q"), s)), filepath.ToSlash(filepath.Join(s, "..", s)))
}

func parseAddresses(s string) string {
	host, port, err := net.SplitHostPort(s)
	_, network, _ := net.ParseCIDR(host + "/8")
	return fmt.Sprint(host, port, err, net.ParseIP(host), network == nil, crc32.Checksum([]byte(s), crc32.MakeTable(crc32.Castagnoli)))
}

func growBuilder(s string) string {
	var b strings.Builder
	b.WriteString(s)
	b.Grow(100)
	return fmt.Sprint(b.Cap()-b.Len() >= 100, b.String())
}

func sortAndCollect(s string) string {
	runes := []rune(s + "the quick brown fox")
	sort.Slice(runes, func(i, j int) bool { return runes[i]%8 < runes[j]%8 })
	counts := map[rune]int{}
	for _, r := range runes {
		counts[r]++
	}
	clone := maps.Clone(counts)
	delete(clone, 'q')
	keys := slices.Sorted(maps.Keys(clone))
	keys = slices.Insert(keys, 1, keys[2:4]...)
	return fmt.Sprint(string(runes), string(keys), len(counts), slices.Index(keys, 'x'), reflect.DeepEqual(counts, clone))
}

func parseTime(s string) string {
	t, err := time.Parse(time.DateOnly, s)
	var stamp struct{ At time.Time }
	jsonErr := json.Unmarshal([]byte(`{"at":"`+s+`T01:02:03+04:00"}`), &stamp)
	start := time.Now()
	return fmt.Sprint(t.AddDate(0, 1, 0).Format(time.RFC3339), t.IsZero(), t.Weekday(), err == nil, stamp.At.Unix(), jsonErr == nil,
		time.Since(start) >= 0, start.After(t), rand.Intn(len(s)+1) <= len(s))
}

type key struct{}

func shareWork(s string) string {
	var (
		lock   sync.Mutex
		group  sync.WaitGroup
		total  atomic.Int64
		seen   sync.Map
		latest atomic.Value
	)
	ready, arrived := sync.NewCond(&lock), 0
	ctx, cancel := context.WithCancel(context.WithValue(context.Background(), key{}, s))
	for i := range 3 {
		group.Go(func() {
			total.Add(int64(i * len(s)))
			seen.LoadOrStore(i%2, s)
			lock.Lock()
			arrived++
			ready.Broadcast()
			lock.Unlock()
			<-ctx.Done()
		})
	}
	lock.Lock()
	for arrived < 3 {
		ready.Wait()
	}
	lock.Unlock()
	cancel()
	group.Wait()
	latest.Store(s)
	one, _ := seen.Load(1)
	return fmt.Sprint(total.Load(), one, latest.Load(), ctx.Value(key{}), ctx.Err(), lock.TryLock(), lock.TryLock())
}

func setByReflection(s string) string {
	var v struct {
		N      int8 `k:"n"`
		List   []string
		Table  map[string]any
		hidden int
	}
	r := reflect.ValueOf(&v).Elem()
	r.Field(0).SetInt(int64(100 * len(s)))
	r.FieldByName("List").Set(reflect.Append(r.Field(1), reflect.ValueOf(shout(s)).Convert(reflect.TypeFor[string]())))
	r.Field(2).Set(reflect.MakeMap(r.Field(2).Type()))
	r.Field(2).SetMapIndex(reflect.ValueOf(s), reflect.New(r.Field(0).Type()).Elem())
	stringer := reflect.TypeFor[fmt.Stringer]()
	return fmt.Sprint(v, r.Field(0).OverflowInt(int64(100*len(s))), r.Field(3).CanSet(), r.FieldByName(s).IsValid(), r.Type().Field(0).Tag.Get("k"),
		reflect.TypeOf(counted{}).Implements(stringer), r.Type().Implements(stringer), reflect.TypeOf(v.List).String(), r.Type().Field(3).IsExported())
}

// Each of these would give a result, if its model went on with a guess.
var stoppers = []func(string) string{
	stopAtOwnFormat, stopAtPanicInString, stopAtAddress, stopAtTypeName, stopAtLogWithFileName, stopAtClock, stopAtChance, stopAtShortTimer,
	stopAtReflectMisuse, stopAtOwnMarshaller, stopAtCopiedBuilder, stopAtAbsolutePath, stopAtUnlock, stopAtSeededChance,
}

type selfFormatting struct{}

func (selfFormatting) Format(fmt.State, rune)       {}
func (selfFormatting) MarshalJSON() ([]byte, error) { return nil, io.EOF }

func stopAtOwnFormat(string) string     { return fmt.Sprint([]any{selfFormatting{}}) }
func stopAtPanicInString(string) string { return fmt.Sprint(counted{}) }
func stopAtAddress(s string) string     { return fmt.Sprint(&s) }
func stopAtTypeName(s string) string    { return fmt.Sprintf("%T", s) }
func stopAtClock(string) string         { return time.Now().Weekday().String() }
func stopAtChance(string) string        { return strconv.Itoa(rand.Intn(1000) / 990) }

func stopAtLogWithFileName(s string) string {
	var out strings.Builder
	log.New(&out, "", log.Lshortfile).Print(s)
	return out.String()
}

func stopAtShortTimer(s string) string {
	select {
	case <-time.After(time.Nanosecond):
		return "late"
	default:
		return s
	}
}

func stopAtReflectMisuse(s string) string {
	reflect.ValueOf(s).SetString("")
	return s
}

func stopAtOwnMarshaller(string) string {
	_, err := json.Marshal([]selfFormatting{{}})
	return fmt.Sprint(err == nil)
}

func stopAtCopiedBuilder(s string) string {
	var b strings.Builder
	b.WriteString("a")
	copied := []strings.Builder{b}
	copied[0].WriteString(s)
	return s
}

func stopAtAbsolutePath(string) string {
	_, err := os.Stat("/etc")
	return fmt.Sprint(err == nil)
}

func stopAtUnlock(s string) string {
	var lock sync.RWMutex
	lock.RLock()
	lock.Unlock()
	return s
}

// The seed gives 81, which the least and the greatest numbers do not.
func stopAtSeededChance(string) string {
	return strconv.FormatBool(rand.New(rand.NewSource(1)).Intn(100) == 81)
}
