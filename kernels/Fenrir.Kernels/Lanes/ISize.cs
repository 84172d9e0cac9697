namespace Fenrir.Kernels;

/// <summary>A number as a type, so that the compiler drops the branches and loops that depend on it.</summary>
internal interface ISize
{
    static abstract int Value { get; }
}

/// <summary>A size known only at run time.</summary>
internal struct AnySize : ISize
{
    public static int Value => 0;
}

internal struct One : ISize
{
    public static int Value => 1;
}

internal struct Two : ISize
{
    public static int Value => 2;
}

internal struct Three : ISize
{
    public static int Value => 3;
}

internal struct Four : ISize
{
    public static int Value => 4;
}

internal struct Six : ISize
{
    public static int Value => 6;
}
