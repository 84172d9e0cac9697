#!/usr/bin/env pwsh
<#
.SYNOPSIS
Builds, tests, lints, formats, benchmarks or packs. Run it as: dotnet tool restore; dotnet pwsh build.ps1 TASK [ARGUMENTS]
#>
$ErrorActionPreference = 'Stop'
Set-Location $PSScriptRoot

# There is no param block, so that flags such as --filter reach dotnet untouched.
$task = $args.Count -gt 0 ? $args[0] : 'build'
$rest = @($args | Select-Object -Skip 1)

switch ($task) {
    'build' { dotnet build -c Release @rest }
    'test' { dotnet test -c Release @rest }
    'lint' {
        dotnet csharpier check .
        if ($LASTEXITCODE -eq 0) { dotnet fantomas --check src tests samples perf }
        if ($LASTEXITCODE -eq 0) { dotnet format style --verify-no-changes @rest }
        if ($LASTEXITCODE -eq 0) { dotnet format analyzers --verify-no-changes @rest }
    }
    'format' {
        dotnet csharpier format .
        if ($LASTEXITCODE -eq 0) { dotnet fantomas src tests samples perf }
    }
    'bench' { dotnet run -c Release --project perf/Fenrir.Benchmarks -- @($rest.Count -gt 0 ? $rest : '--filter=*') }
    'pack' {
        dotnet pack -c Release --output artifacts/packages @rest
        if ($LASTEXITCODE -ne 0) { break }

        # The portable tool gives way to a package that points to one for each platform, and to a portable fallback.
        $platforms = $env:FENRIR_PLATFORMS ?? 'linux-x64+linux-arm64+linux-musl-x64+win-x64+osx-arm64'
        Remove-Item artifacts/packages/Fenrir.Native.Tool.*
        dotnet pack src/Fenrir.Cli -c Release --output artifacts/packages "-p:ToolPlatforms=$platforms"
    }
    default { throw "There is no task '$task'. Use build, test, lint, format, bench or pack." }
}

exit $LASTEXITCODE
