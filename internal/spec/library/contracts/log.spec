package log

//ai:spec log.Fatal(v)
//ai:trust ensures false

//ai:spec log.Fatalln(v)
//ai:trust ensures false

//ai:spec log.Panic(v)
//ai:trust ensures false

//ai:spec log.Panicln(v)
//ai:trust ensures false

//ai:spec log.Fatalf(format, v)
//ai:trust ensures false

//ai:spec log.Panicf(format, v)
//ai:trust ensures false

//ai:spec (*log.Logger).Fatal(l, v)
//ai:trust ensures false

//ai:spec (*log.Logger).Fatalln(l, v)
//ai:trust ensures false

//ai:spec (*log.Logger).Panic(l, v)
//ai:trust ensures false

//ai:spec (*log.Logger).Panicln(l, v)
//ai:trust ensures false

//ai:spec (*log.Logger).Fatalf(l, format, v)
//ai:trust ensures false

//ai:spec (*log.Logger).Panicf(l, format, v)
//ai:trust ensures false
