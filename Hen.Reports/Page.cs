using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports;

/// <summary>Views as one HTML file that needs nothing else, and may run no script but its own.</summary>
internal static class Page
{
    public static void Write(Stream stream, string title, XElement views)
    {
        var script = $"""
            {Report.Script}
            {Resources.Text(typeof(Page), "regions.js")}
            bindPeriods(document.body);
            bindRegions(document.body);

            """.ReplaceLineEndings("\n");
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var policy = $"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'";
        var made = $"Written by HenCluster {typeof(Page).Assembly.GetName().Version!.ToString(3)} "
            + $"on {DateTime.Now:yyyy-MM-dd}.";
        stream.Write(Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            {Html.Markup(Html.Tag("title", title))}
            <style>{Report.Styles}</style>
            </head>
            <body>
            {Html.Markup(Html.Tag("main", Html.Tag("h1", title), Html.Note(made), views))}
            <script type="module">{script}</script>
            </body>
            </html>

            """));
    }
}
