using System.Collections.Concurrent;
using System.Text;
using Microsoft.Playwright;

namespace Hen.Engine.Tests;

/// <summary>A page, worked by its labels as a person would. It notes all that a sound page never does.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> mishaps = new();

    public Tab(IPage page, Uri site)
    {
        Page = page;
        page.SetDefaultTimeout((float)Limit.TotalMilliseconds);
        page.PageError += (_, error) => mishaps.Enqueue(error);
        page.Console += (_, message) =>
        {
            // Chromium logs every refusal of the API as an error, also those that the page goes on to explain.
            if (message.Type == "error" && !message.Text.Contains("the server responded with a status of 4"))
                mishaps.Enqueue(message.Text);
        };
        page.Request += (_, request) =>
        {
            if (new Uri(request.Url).Authority != site.Authority)
                mishaps.Enqueue($"The page asked for {request.Url}.");
        };
    }

    public IPage Page { get; }

    /// <summary>Script errors, breaches of the content policy and requests to other sites.</summary>
    public IEnumerable<string> Mishaps => mishaps;

    public ILocator Main => Page.Locator("main");

    public ILocator Diagram => Page.GetByRole(AriaRole.Img, new() { Name = "Grid diagram of the network" });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Chooser(string label) => Page.GetByRole(AriaRole.Combobox, new() { Name = label });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>The number that stands under a label such as "Gap".</summary>
    public ILocator Figure(string label) => Page.Locator($"dt:text-is('{label}') + dd");

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    /// <summary>What the last edit of a case did, or why it was not made.</summary>
    public ILocator Notice => Page.Locator(".notice");

    /// <summary>What the last edit of a network came to.</summary>
    public ILocator Outcome => Page.Locator(".bench [role=status]");

    /// <summary>The labels of what an upload asks for.</summary>
    public ILocator Questions => Page.Locator("[role=status] li label > span");

    public Task UploadAsync(string name, string text) => UploadAsync(name, Encoding.UTF8.GetBytes(text));

    public Task UploadAsync(string name, byte[] content) => Page.GetByLabel("Tables (CSV, xlsx)")
        .SetInputFilesAsync(new FilePayload { Name = name, MimeType = "application/octet-stream", Buffer = content });

    /// <param name="parts">One for each of the question's fields.</param>
    public async Task AnswerAsync(string question, params string[] parts)
    {
        var inputs = Page.Locator("[role=status]:not([aria-busy]) li").GetByLabel(question);
        foreach (var (index, part) in parts.Index())
            await inputs.Nth(index).FillAsync(part);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Another tab of the same browser.</summary>
    public async Task<Tab> AnotherAsync()
    {
        var tab = new Tab(await Page.Context.NewPageAsync(), new Uri(Page.Url));
        await tab.Page.GotoAsync(Page.Url);
        return tab;
    }

    public async Task<Case> SavedCaseAsync() => CaseFile.Read(await DownloadAsync("Save the case file"));

    /// <summary>As the browser tells a control of a paste. The system's clipboard is left alone.</summary>
    public Task PasteAsync(string field, string text) => Field(field).EvaluateAsync(
        """
        (control, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          control.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }
        """,
        text);

    /// <summary>Submits the editor's case, and is content with a wide gap.</summary>
    public async Task DesignAsync()
    {
        await Field("Stop at a gap of (%)").FillAsync("20");
        await Button("Design the network").ClickAsync();
    }

    /// <summary>Returns the path of the file, which lasts as long as the tab.</summary>
    public async Task<string> DownloadAsync(string button) =>
        await (await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync())).PathAsync();

    /// <summary>The labels of the pictures that cover one another or stick out of their picture.</summary>
    public Task<string[]> CrowdedLabelsAsync() => Page.EvaluateAsync<string[]>("""
        () => [...document.querySelectorAll("main svg")].filter((svg) => svg.checkVisibility()).flatMap((picture) => {
          const frame = picture.getBoundingClientRect();
          const labels = [...picture.querySelectorAll("text")].filter((label) => label.textContent)
            .map((label) => ({ text: label.textContent, box: label.getBoundingClientRect() }));

          // A label's box includes the room above and below its letters.
          const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
          return labels.flatMap(({ text, box }, i) => [
            ...labels.slice(0, i).filter((other) => meet(box, other.box)).map((other) => `${text} on ${other.text}`),
            ...box.left < frame.left - 1 || box.right > frame.right + 1 ? [`${text} is cut off`] : [],
          ]);
        })
        """);

    public async ValueTask DisposeAsync()
    {
        TestContext.Current.TestOutputHelper?.WriteLine(await Page.Locator(":root").AriaSnapshotAsync());
        await Page.CloseAsync();
    }
}
