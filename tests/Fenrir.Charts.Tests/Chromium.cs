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
        "--window-size=1200,900",
        "--enable-logging=stderr",
        "--virtual-time-budget=30000",
        "--dump-dom",
    ];

    /// <summary>Skips the test where there is no browser, except in CI.</summary>
    public static async Task<LoadedPage> Load(string file, string profileFolder)
    {
        string program = Find();
        Skip.If(
            program is null && Environment.GetEnvironmentVariable("CI") != "true",
            "Chromium is absent; put it on PATH or set CHROMIUM."
        );
        Assert.True(program is not null, "CI needs Chromium; put it on PATH or set CHROMIUM.");

        // Chromium will not start as root with its sandbox on.
        string[] asRoot = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        using var browser = Process.Start(
            new ProcessStartInfo(
                program,
                [.. Flags, .. asRoot, $"--user-data-dir={profileFolder}", new Uri(file).AbsoluteUri]
            )
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using CancellationTokenRegistration stop = patience.Token.Register(() => browser.Kill(entireProcessTree: true));
        string[] output = await Task.WhenAll(
            browser.StandardOutput.ReadToEndAsync(),
            browser.StandardError.ReadToEndAsync()
        );
        await browser.WaitForExitAsync();
        Assert.True(browser.ExitCode == 0, output[1]);
        return new(
            output[0],
            [.. output[1].Split('\n').Where(line => line.Contains(":CONSOLE", StringComparison.Ordinal))]
        );
    }

    private static string Find() =>
        Environment.GetEnvironmentVariable("CHROMIUM") is { Length: > 0 } given
            ? given
            : (
                from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                from name in (string[])["chromium", "chromium-browser", "google-chrome", "chrome.exe"]
                select Path.Combine(folder, name)
            ).FirstOrDefault(File.Exists);
}
