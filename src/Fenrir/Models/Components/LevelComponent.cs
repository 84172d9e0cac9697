namespace Fenrir;

internal sealed class LevelComponent(string name, Prior? variance)
    : Component(name, Prior.ForVariance(variance, $"{name}.variance"))
{
    internal override string[] StateNames => [Name];

    internal override bool IsLevel => true;

    internal override bool IsConstant => Priors is [{ IsLearned: false, First: 0 }];

    internal override Parameter[] Parameters => [new(Name, ParameterKind.Variance)];
}
