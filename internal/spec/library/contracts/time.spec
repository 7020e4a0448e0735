package time

//ai:spec (time.Time).Month(t) (month)
//ai:trust ensures 1 <= month && month <= 12

//ai:spec (time.Time).Weekday(t) (day)
//ai:trust ensures 0 <= day && day <= 6

//ai:spec (time.Time).Day(t) (day)
//ai:trust ensures 1 <= day && day <= 31

//ai:spec (time.Time).YearDay(t) (day)
//ai:trust ensures 1 <= day && day <= 366

//ai:spec (time.Time).Hour(t) (hour)
//ai:trust ensures 0 <= hour && hour <= 23

//ai:spec (time.Time).Minute(t) (n)
//ai:trust ensures 0 <= n && n <= 59

//ai:spec (time.Time).Second(t) (n)
//ai:trust ensures 0 <= n && n <= 59

//ai:spec (time.Time).Date(t) (year, month, day)
//ai:trust ensures 1 <= month && month <= 12 && 1 <= day && day <= 31

//ai:spec (time.Time).Clock(t) (hour, minute, second)
//ai:trust ensures 0 <= hour && hour <= 23 && 0 <= minute && minute <= 59 && 0 <= second && second <= 59

//ai:spec time.NewTicker(d) (t)
//ai:check requires d >= 1
