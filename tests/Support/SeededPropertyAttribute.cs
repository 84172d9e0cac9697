using FsCheck.Xunit;

namespace Fenrir.Testing;

/// <summary>An FsCheck property that tries the same cases in every run.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute()
    {
        Replay = "20250503,1";
        QuietOnSuccess = true;
    }
}
