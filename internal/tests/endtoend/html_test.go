package endtoend

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestHTMLReportInChromium(t *testing.T) {
	chromium, dir := testenv.Program(t, "chromium"), t.TempDir()
	const markup = `"</script><img src=x onerror=alert(1)>"`
	var dates strings.Builder
	for i := range 99_998 {
		fmt.Fprintf(&dates, "<urn:%d> bf:date \"19uu\" .\n", i)
	}
	testenv.Write(t, filepath.Join(dir, "a.ttl"), bf+dates.String())
	testenv.Write(t, filepath.Join(dir, "b.ttl"), bf+"<urn:a> bf:subject "+markup+" ; bf:date \"18uu\" ; bf:title [ bf:mainTitle \"A new herbal\" ] .")
	page, _ := run(t, dir, 1, binary(t), "--format", "html")
	probed := strings.Replace(page, "</body>", "<script>"+string(testenv.Read(t, "testdata/probe.js"))+"</script></body>", 1)
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--user-data-dir=" + filepath.Join(scratch, "chromium"), "--dump-dom", iri.FromPath(testenv.Write(t, filepath.Join(dir, "report.html"), probed))}
	if os.Geteuid() == 0 { // Chromium does not start as root otherwise
		args = append(args, "--no-sandbox")
	}
	dom, _ := run(t, dir, 0, chromium, args...)
	_, title, _ := strings.Cut(dom, "<title>")
	title, _, _ = strings.Cut(title, "</title>")
	testenv.Equal(t, "what the reader saw", strings.ReplaceAll(html.UnescapeString(title), "|", "\n"), `
100000 of 100000 findings match. 100 cards
literal-for-resource: bf:subject 1 in 1 file,non-edtf-date: values like "19uu" 99999 in 2 files
Page 2 of 1000
1 of 100000 findings match. 1 cards
`+markup+`
Text stands
0
1 of 100000 findings match. 1 cards
A new herbal urn:a
2 of 100000 findings match. 2 cards`)
}
