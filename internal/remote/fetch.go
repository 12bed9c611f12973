package remote

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"
	"time"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/iri"
)

func (l *Loader) fetch(url, mediaTypes string, mayFollowLink bool) (text []byte, location string, err error) {
	client := http.Client{Timeout: cmp.Or(l.Timeout, 10*time.Second), CheckRedirect: func(_ *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects {
			return fmt.Errorf("it redirects more than %d times", maxRedirects)
		}
		return nil
	}}
	get, err := http.NewRequest(http.MethodGet, url, nil)
	if err != nil {
		return nil, "", err
	}
	get.Header.Set("Accept", mediaTypes)
	get.Header.Set("User-Agent", "biblint")
	response, err := client.Do(get)
	if err != nil {
		return nil, "", cmp.Or(errors.Unwrap(err), err)
	}
	defer func() { _ = response.Body.Close() }() // only read from
	if response.StatusCode != http.StatusOK {
		return nil, "", fmt.Errorf("the server answered %s", response.Status)
	}
	location = response.Request.URL.String()
	mediaType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	isPage := mediaType == "text/html"
	isJSON := mediaType == "application/json" || strings.HasSuffix(mediaType, "+json")
	if alternate := alternateOf(response.Header); alternate != "" && mayFollowLink && !isJSON {
		return l.fetch(iri.Resolve(location, alternate), mediaTypes, false)
	}
	raw, err := io.ReadAll(io.LimitReader(response.Body, maxSize+1))
	switch text := charset.Decode(raw).Bytes; {
	case len(raw) > maxSize:
		return nil, "", errors.New("it is larger than the limit of 8 MiB")
	case isPage && strings.HasPrefix(strings.TrimSpace(string(text)), "<") && !filetype.NamesRDF(text):
		return nil, "", errors.New("the server sent a web page")
	default:
		return text, location, err
	}
}

// alternateOf returns the target of a Link to the JSON-LD form of a document, or "".
func alternateOf(header http.Header) string {
	for _, link := range strings.Split(strings.Join(header.Values("Link"), ","), "<")[1:] {
		target, parameters, _ := strings.Cut(link, ">")
		if strings.Contains(parameters, "alternate") && strings.Contains(parameters, "application/ld+json") {
			return target
		}
	}
	return ""
}
