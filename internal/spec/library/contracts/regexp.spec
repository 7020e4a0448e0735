package regexp

//ai:spec (*regexp.Regexp).Find(re, s) (match)
//ai:trust ensures len(match) <= len(s)

//ai:spec (*regexp.Regexp).FindString(re, s) (match)
//ai:trust ensures len(match) <= len(s)

//ai:spec (*regexp.Regexp).FindIndex(re, s) (loc)
//ai:trust ensures loc == nil || len(loc) == 2
//ai:trust ensures len(loc) >= 2 => 0 <= loc[0] && loc[0] <= loc[1] && loc[1] <= len(s)

//ai:spec (*regexp.Regexp).FindStringIndex(re, s) (loc)
//ai:trust ensures loc == nil || len(loc) == 2
//ai:trust ensures len(loc) >= 2 => 0 <= loc[0] && loc[0] <= loc[1] && loc[1] <= len(s)

//ai:spec (*regexp.Regexp).FindSubmatchIndex(re, s) (loc)
//ai:trust ensures loc == nil || len(loc) >= 2
//ai:trust ensures len(loc)%2 == 0
//ai:trust ensures len(loc) >= 2 => 0 <= loc[0] && loc[0] <= loc[1] && loc[1] <= len(s)

//ai:spec (*regexp.Regexp).FindStringSubmatchIndex(re, s) (loc)
//ai:trust ensures loc == nil || len(loc) >= 2
//ai:trust ensures len(loc)%2 == 0
//ai:trust ensures len(loc) >= 2 => 0 <= loc[0] && loc[0] <= loc[1] && loc[1] <= len(s)

//ai:spec (*regexp.Regexp).FindSubmatch(re, s) (groups)
//ai:trust ensures groups == nil || len(groups) >= 1

//ai:spec (*regexp.Regexp).FindStringSubmatch(re, s) (groups)
//ai:trust ensures groups == nil || len(groups) >= 1

//ai:spec (*regexp.Regexp).FindAll(re, s, n) (all)
//ai:trust ensures all == nil || len(all) >= 1
//ai:trust ensures n >= 0 => len(all) <= n

//ai:spec (*regexp.Regexp).FindAllString(re, s, n) (all)
//ai:trust ensures all == nil || len(all) >= 1
//ai:trust ensures n >= 0 => len(all) <= n

//ai:spec (*regexp.Regexp).FindAllIndex(re, s, n) (all)
//ai:trust ensures all == nil || len(all) >= 1
//ai:trust ensures n >= 0 => len(all) <= n

//ai:spec (*regexp.Regexp).FindAllStringIndex(re, s, n) (all)
//ai:trust ensures all == nil || len(all) >= 1
//ai:trust ensures n >= 0 => len(all) <= n

//ai:spec (*regexp.Regexp).FindAllSubmatch(re, s, n) (all)
//ai:trust ensures all == nil || len(all) >= 1
//ai:trust ensures n >= 0 => len(all) <= n

//ai:spec (*regexp.Regexp).FindAllStringSubmatch(re, s, n) (all)
//ai:trust ensures all == nil || len(all) >= 1
//ai:trust ensures n >= 0 => len(all) <= n

//ai:spec (*regexp.Regexp).FindAllSubmatchIndex(re, s, n) (all)
//ai:trust ensures all == nil || len(all) >= 1
//ai:trust ensures n >= 0 => len(all) <= n

//ai:spec (*regexp.Regexp).FindAllStringSubmatchIndex(re, s, n) (all)
//ai:trust ensures all == nil || len(all) >= 1
//ai:trust ensures n >= 0 => len(all) <= n

//ai:spec (*regexp.Regexp).NumSubexp(re) (n)
//ai:trust ensures n >= 0

//ai:spec (*regexp.Regexp).SubexpIndex(re, name) (i)
//ai:trust ensures i >= -1
