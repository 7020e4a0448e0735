// The operating system, the runtime and the clock.

package os

var Args
	len >= 1

var Stdin Stdout Stderr Interrupt Kill
	not nil

func Exit (code)
	ensures false

func File.Read (f, p) (n, err)
func File.ReadAt (f, p, off) (n, err)
	ensures 0 <= n && n <= len(p)
	input
	low n "can return 0"

func File.Write File.WriteString (f, p) (n, err)
func File.WriteAt (f, p, off) (n, err)
	ensures 0 <= n && n <= len(p)

func Pipe () (r, w, err)
	ensures err == nil => r != nil && w != nil

func Getpid Getppid Getuid Geteuid Getgid Getegid IsPathSeparator TempDir Setenv Unsetenv File.Name
	writes nothing

func Getpagesize () (n)
	ensures n >= 1
	writes nothing

func Getenv LookupEnv Environ ExpandEnv Hostname Getwd Executable UserHomeDir UserCacheDir UserConfigDir Readlink
	writes nothing; input

func ReadFile ReadDir Root.ReadFile File.ReadDir File.Readdir File.Readdirnames
	input

func Chmod Chown Chtimes CopyFS Create CreateTemp Lchown Link Mkdir* OpenFile Remove RemoveAll Rename Symlink Truncate WriteFile
func Root.Chmod Root.Chown Root.Chtimes Root.Create Root.Lchown Root.Link Root.Mkdir* Root.OpenFile
func Root.Remove Root.RemoveAll Root.Rename Root.Symlink Root.WriteFile File.Chmod File.Chown File.Truncate
	changes files

func StartProcess
	starts a process

// After Chdir, a relative path leaves the scratch directory. NewFile makes a file of any descriptor.
func Process.Kill Process.Signal Chdir File.Chdir NewFile
	calls the system

package os/exec

func Cmd.Run Cmd.Start Cmd.Output Cmd.CombinedOutput
	starts a process

package plugin

func Open
	calls the system

// These may run the go command.
package go/build

func Import ImportDir Context.Import Context.ImportDir
	starts a process

package go/importer

func *
	starts a process

package runtime/coverage

func WriteMetaDir WriteCountersDir
	changes files

package testing

func Main M.Run *.TempDir *.ArtifactDir
	changes files

package syscall

func *
	calls the system

func Exit (code)
	ensures false

func Read (fd, p) (n, err)
func Pread (fd, p, off) (n, err)
	ensures err == nil => 0 <= n && n <= len(p)
	input

func Write (fd, p) (n, err)
func Pwrite (fd, p, off) (n, err)
	ensures err == nil => 0 <= n && n <= len(p)
	calls the system

func Getpid Getppid Getuid Geteuid Getgid Getegid Getpagesize Getenv Environ
func BytePtrFromString ByteSliceFromString NsecToTimespec NsecToTimeval TimespecToNsec TimevalToNsec
	writes nothing

package runtime

func Goexit ()
	ensures false

func Callers (skip, p) (n)
func Stack (p, all) (n)
	ensures 0 <= n && n <= len(p)
	writes p

func NumCPU () (n)
	ensures n >= 1
	writes nothing

func Caller NumGoroutine Version FuncForPC
	writes nothing

func GOMAXPROCS (n) (previous)
	ensures previous >= 1
	writes nothing

package sync/atomic

func Load* *.Load
	pure; synchronises

package flag

var CommandLine Usage
	not nil

func Arg Args NArg FlagSet.Arg FlagSet.Args FlagSet.NArg
	input

package time

func Time.After Time.Before Time.Compare Time.Equal Time.IsZero Time.Sub
	pure; native

func Time.Month (t) (month)
	ensures 1 <= month && month <= 12
	writes nothing; native

func Time.Weekday (t) (day)
	ensures 0 <= day && day <= 6
	writes nothing; native

func Time.Day (t) (day)
	ensures 1 <= day && day <= 31
	writes nothing; native

func Time.YearDay (t) (day)
	ensures 1 <= day && day <= 366
	writes nothing; native

func Time.Hour (t) (hour)
	ensures 0 <= hour && hour <= 23
	writes nothing; native

func Time.Minute Time.Second (t) (n)
	ensures 0 <= n && n <= 59
	writes nothing; native

func Time.Date (t) (year, month, day)
	ensures 1 <= month && month <= 12 && 1 <= day && day <= 31
	writes nothing; native

func Time.Clock (t) (hour, minute, second)
	ensures 0 <= hour && hour <= 23 && 0 <= minute && minute <= 59 && 0 <= second && second <= 59
	writes nothing; native

func Time.Nanosecond (t) (n)
	ensures 0 <= n && n < 1e9
	writes nothing; native

func Time.ISOWeek (t) (year, week)
	ensures 1 <= week && week <= 53
	writes nothing; native

func Now Since Until Sleep Parse After Time.Local
	writes nothing

func Date Unix UnixMilli UnixMicro ParseInLocation ParseDuration Location.String
func Duration.String Duration.Hours Duration.Minutes Duration.Seconds Duration.Milliseconds Duration.Microseconds Duration.Nanoseconds
func Duration.Truncate Duration.Round Duration.Abs Time.Unix Time.UnixMilli Time.UnixMicro Time.UnixNano Time.Year Time.Zone
func Time.Add Time.AddDate Time.Format Time.In Time.Round Time.String Time.Truncate Time.UTC Time.MarshalText Time.MarshalJSON
	writes nothing; native

func FixedZone (name, offset) (zone)
func Time.Location (t) (zone)
	ensures zone != nil
	writes nothing; native

func Month.String Weekday.String (x) (s)
	ensures len(s) >= 3
	writes nothing; native

func NewTicker (d) (t)
	requires d >= 1
	ensures t != nil
	writes nothing

func AfterFunc (d, f) (t)
	ensures t != nil

func LoadLocation (name) (zone, err)
	ensures err == nil => zone != nil
	writes nothing

func Ticker.Reset (t, d)
	needs d >= 1
	writes nothing

var UTC Local
	not nil
