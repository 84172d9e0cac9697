using System.Diagnostics;

namespace Fenrir.Charts.Tests;

/// <summary>A page after its scripts have run, and all that they wrote to the console.</summary>
internal sealed record LoadedPage(string Dom, string[] Console);

/// <summary>Loads local files in headless Chromium.</summary>
internal static class Chromium
{
    private static readonly string[] Flags =
    [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--enable-logging=stderr",
        "--virtual-time-budget=30000",
        "--dump-dom",
    ];

    /// <summary>Skips the test where there is no browser, except in CI.</summary>
    public static async Task<LoadedPage> Load(string file, string profileFolder, int width = 1200)
    {
        string program = Find();
        Skip.If(
            program is null && Environment.GetEnvironmentVariable("CI") != "true",
            "Chromium is absent; put it on PATH or set CHROMIUM."
        );
        Assert.True(program is not null, "CI needs Chromium; put it on PATH or set CHROMIUM.");

        // Chromium will not start as root with its sandbox on.
        string[] asRoot = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        string[] arguments =
        [
            .. Flags,
            .. asRoot,
            $"--window-size={width},900",
            $"--user-data-dir={profileFolder}",
            new Uri(file).AbsoluteUri,
        ];
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var browser = Process.Start(start);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using CancellationTokenRegistration stop = patience.Token.Register(() => browser.Kill(entireProcessTree: true));
        Task<string> dom = browser.StandardOutput.ReadToEndAsync();
        string log = await browser.StandardError.ReadToEndAsync();
        await browser.WaitForExitAsync();
        Assert.True(browser.ExitCode == 0, log);
        string[] console = [.. log.Split('\n').Where(line => line.Contains(":CONSOLE", StringComparison.Ordinal))];
        return new(await dom, console);
    }

    private static string Find()
    {
        string given = Environment.GetEnvironmentVariable("CHROMIUM");
        if (!string.IsNullOrEmpty(given))
        {
            return given;
        }

        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
        return folders
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
    }
}
