namespace CellMatch.Radio;

/// <summary>The keys that a preset, layout or model sets. A null value lists a key without giving it a default.</summary>
internal sealed class KeyValues : Dictionary<ScenarioKey, object?>;
