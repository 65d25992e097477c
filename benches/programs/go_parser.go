// Prints the milliseconds of go/parser's quickest pass over the files that files.txt lists.
package main

import (
	"fmt"
	"go/parser"
	"go/token"
	"math"
	"os"
	"runtime"
	"strings"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	runtime.GOMAXPROCS(1)
	var texts [][]byte
	for _, path := range strings.Split(string(must(os.ReadFile("files.txt"))), "\n") {
		texts = append(texts, must(os.ReadFile(path)))
	}
	best := math.Inf(1)
	for pass := 0; pass < 5; pass++ {
		start := time.Now()
		for _, text := range texts {
			must(parser.ParseFile(token.NewFileSet(), "", text, parser.ParseComments|parser.SkipObjectResolution))
		}
		best = math.Min(best, time.Since(start).Seconds()*1e3)
	}
	fmt.Print(best)
}
