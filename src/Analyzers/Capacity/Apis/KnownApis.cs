namespace Snugcast.Analyzers.Capacity;

/// <summary>Every framework type and member that the capacity rules know. A new API is one word in one row.</summary>
internal static class KnownApis
{
    private const string Generic = "System.Collections.Generic";
    private const string Immutable = "System.Collections.Immutable";

    private static readonly Dictionary<string, List<(Family Family, string Container)>> Types = NameIndex.Of<(Family, string)>(
        ((Family.List, Generic), "List"),
        ((Family.HashSet, Generic), "HashSet"),
        ((Family.Dictionary, Generic), "Dictionary"),
        ((Family.Queue, Generic), "Queue"),
        ((Family.Stack, Generic), "Stack"),
        ((Family.ArrayBuilder, Immutable + ".ImmutableArray"), "Builder"),
        ((Family.StringBuilder, "System.Text"), "StringBuilder"),
        ((Family.MemoryStream, "System.IO"), "MemoryStream"),
        (
            (Family.Collection, Generic),
            "IEnumerable ICollection IList ISet IDictionary IReadOnlyCollection IReadOnlyList IReadOnlySet IReadOnlyDictionary"
        ),
        ((Family.Collection, Generic), "LinkedList SortedSet SortedList SortedDictionary OrderedDictionary PriorityQueue CollectionExtensions"),
        ((Family.Collection, "System.Collections"), "IEnumerable ICollection IList IDictionary ArrayList Hashtable"),
        (
            (Family.Collection, "System.Collections.Concurrent"),
            "ConcurrentDictionary ConcurrentBag ConcurrentQueue ConcurrentStack BlockingCollection"
        ),
        ((Family.Collection, "System.Collections.ObjectModel"), "Collection ObservableCollection"),
        ((Family.Collection, "System.Runtime.CompilerServices"), "ConditionalWeakTable"),
        ((Family.Collection, "System.Runtime.InteropServices"), "CollectionsMarshal"),
        (
            (Family.Immutable, Immutable),
            "ImmutableArray ImmutableList ImmutableDictionary ImmutableSortedDictionary ImmutableHashSet ImmutableQueue ImmutableStack"
        ),
        ((Family.Immutable, "System.Collections.Frozen"), "FrozenDictionary FrozenSet"),
        ((Family.Stream, "System.IO"), "Stream"),
        ((Family.Enumerable, "System.Linq"), "Enumerable"),
        ((Family.Queryable, "System.Linq"), "Queryable"),
        ((Family.Lookup, "System.Linq"), "ILookup IGrouping"),
        ((Family.Snug, "Snugcast"), "SnugEnumerable SnugList SnugTables SnugQueues SnugBuffers SnugImmutableBuilders"),
        ((Family.Task, "System.Threading.Tasks"), "Task ValueTask TaskFactory"),
        ((Family.Task, "System.Runtime.CompilerServices"), "TaskAwaiter ValueTaskAwaiter ConfiguredTaskAwaitable ConfiguredValueTaskAwaitable"),
        ((Family.Task, "System.Runtime.CompilerServices.ConfiguredTaskAwaitable"), "ConfiguredTaskAwaiter"),
        ((Family.Memory, "System"), "Memory ReadOnlyMemory ArraySegment MemoryExtensions"),
        ((Family.Memory, "System.Buffers"), "ReadOnlySequence"),
        ((Family.Array, "System"), "Array GC"),
        ((Family.Cache, "Microsoft.Extensions.Caching.Memory"), "CacheExtensions"),
        ((Family.Cache, "System.Runtime.Caching"), "ObjectCache MemoryCache"),
        ((Family.Cache, "System.Web.Caching"), "Cache"),
        ((Family.Atomic, "System.Threading"), "Interlocked Volatile LazyInitializer"),
        ((Family.Atomic, Immutable), "ImmutableInterlocked"),
        ((Family.Holder, "System"), "Lazy Tuple ValueTuple"),
        ((Family.Holder, "System.Threading"), "ThreadLocal"),
        ((Family.Holder, Generic), "KeyValuePair"),
        ((Family.Holder, "System.Collections.ObjectModel"), "ReadOnlyCollection ReadOnlyDictionary ReadOnlySet"),
        ((Family.Loader, "System.IO"), "File Directory DirectoryInfo TextReader StreamReader BinaryReader"),
        ((Family.Loader, "System.Net.Http"), "HttpClient HttpContent"),
        ((Family.Loader, "System.Text"), "Encoding"),
        ((Family.Loader, "System"), "Convert"),
        ((Family.Regex, "System.Text.RegularExpressions"), "Regex Match Group GroupCollection MatchCollection CaptureCollection"),
        ((Family.Pool, "Microsoft.Extensions.ObjectPool"), "ObjectPool DefaultObjectPool IPooledObjectPolicy PooledObjectPolicy"),
        ((Family.Math, "System"), "Math")
    );

    private static readonly Dictionary<string, List<(Family Family, Role Role)>> Members = NameIndex.Of<(Family, Role)>(
        ((Family.Mutable | Family.Snug, Role.Add), "Add TryAdd Insert Enqueue Push AddFirst AddLast WriteByte AddCompacting"),
        ((Family.StringBuilder, Role.Add), "Append AppendLine"),
        ((Family.Mutable, Role.AddMany), "AddRange InsertRange UnionWith SymmetricExceptWith AppendJoin AppendFormat Write WriteAsync"),
        ((Family.StringBuilder, Role.RemoveRange), "Remove"),
        ((Family.Mutable, Role.RemoveOne), "Remove RemoveAt Dequeue TryDequeue Pop TryPop"),
        ((Family.Mutable, Role.RemoveWhere), "RemoveAll RemoveWhere IntersectWith"),
        ((Family.Mutable, Role.RemoveAllOf), "ExceptWith"),
        ((Family.Mutable, Role.RemoveRange), "RemoveRange"),
        ((Family.Mutable, Role.Clear), "Clear"),
        ((Family.Mutable, Role.SetLength), "SetLength SetCount"),
        ((Family.Mutable | Family.Snug, Role.Trim), "TrimExcess ShrinkToFit ShrinkTo ClearAndShrink DrainToImmutable"),
        ((Family.StringBuilder | Family.Snug, Role.ReserveExact), "EnsureCapacity ReserveExact"),
        ((Family.Growable | Family.Snug, Role.Reserve), "EnsureCapacity Reserve"),
        ((Family.Growable, Role.Capacity), "Capacity"),
        ((Family.Mutable | Family.Immutable | Family.Memory | Family.Array | Family.Enumerable, Role.Length), "Count Length"),
        ((Family.Mutable, Role.Position), "Position"),
        ((Family.Mutable, Role.Contains), "Contains ContainsKey"),
        ((Family.Mutable, Role.Fetch), "TryGetValue GetValueOrDefault Peek"),
        ((Family.Stream | Family.MemoryStream, Role.CopyTo), "CopyTo CopyToAsync WriteTo"),
        ((Family.Array, Role.Resize), "Resize"),
        ((Family.Collection | Family.Snug, Role.Read), "AsSpan MapInPlace"),
        ((Family.MemoryStream, Role.ExposeBuffer), "GetBuffer TryGetBuffer"),
        ((Family.ArrayBuilder, Role.DemandFull), "MoveToImmutable"),
        ((Family.Enumerable, Role.ToList), "ToList"),
        ((Family.Enumerable, Role.ToTable), "ToHashSet ToDictionary"),
        ((Family.Enumerable | Family.Growable, Role.ToArray), "ToArray"),
        ((Family.Snug, Role.Copy), "ToSnugList ToSnugHashSet ToSnugDictionary"),
        ((Family.List | Family.Immutable, Role.Copy), "GetRange ConvertAll ToBuilder"),
        (
            (Family.Immutable | Family.ArrayBuilder, Role.ToExact),
            "ToImmutable ToImmutableArray ToImmutableList ToImmutableDictionary ToFrozenDictionary"
        ),
        ((Family.List, Role.FindAll), "FindAll"),
        (
            (Family.Loader, Role.Load),
            "ReadAllBytes ReadAllText ReadAllLines ReadToEnd ReadAllBytesAsync ReadAllTextAsync ReadAllLinesAsync ReadToEndAsync"
        ),
        ((Family.Loader, Role.Load), "GetByteArrayAsync GetStringAsync ReadAsByteArrayAsync ReadAsStringAsync GetString FromBase64String"),
        ((Family.Array | Family.Immutable | Family.Loader, Role.Allocate), "AllocateArray AllocateUninitializedArray CreateBuilder ReadBytes"),
        ((Family.Linq, Role.Filter), "Where OfType"),
        ((Family.Linq, Role.Flatten), "SelectMany"),
        ((Family.Linq, Role.Select), "Select"),
        ((Family.Linq, Role.Take), "Take"),
        ((Family.Linq, Role.Skip), "Skip"),
        ((Family.Linq, Role.Concat), "Concat Append Prepend Reverse"),
        ((Family.Linq, Role.Sort), "OrderBy OrderByDescending ThenBy ThenByDescending Order OrderDescending"),
        ((Family.Linq, Role.Distinct), "Distinct Union"),
        ((Family.Linq, Role.Group), "GroupBy ToLookup"),
        ((Family.Linq, Role.Cast), "Cast"),
        ((Family.Linq, Role.AsEnumerable), "AsEnumerable"),
        ((Family.Linq, Role.Narrow), "TakeWhile SkipWhile TakeLast DistinctBy Except ExceptBy Intersect IntersectBy"),
        ((Family.Linq, Role.Doubling), "Zip Chunk Join GroupJoin UnionBy SkipLast"),
        ((Family.Enumerable, Role.Generate), "Range Repeat"),
        ((Family.Loader, Role.Stream), "ReadLines EnumerateFiles EnumerateDirectories EnumerateFileSystemEntries"),
        (
            (Family.Enumerable | Family.Lookup, Role.PickOne),
            "First FirstOrDefault Single SingleOrDefault Last LastOrDefault ElementAt MaxBy MinBy this[]"
        ),
        (
            (Family.Collection | Family.Cache, Role.Store),
            "GetOrAdd AddOrUpdate TryUpdate GetValue Set Add Insert AddOrGetExisting GetOrCreate GetOrCreateAsync"
        ),
        ((Family.Atomic, Role.Exchange), "Exchange CompareExchange Write EnsureInitialized GetOrAdd TryAdd AddOrUpdate"),
        ((Family.Holder | Family.Immutable, Role.Hold), ".ctor Create Add AddRange Insert SetItem Enqueue Push"),
        ((Family.Growable | Family.Collection, Role.Hold), "AsReadOnly Keys Values"),
        ((Family.Task, Role.ToTask), ".ctor FromResult Run StartNew"),
        ((Family.Task, Role.WhenAll), "WhenAll"),
        ((Family.Task, Role.SameTask), "ConfigureAwait AsTask GetAwaiter WaitAsync"),
        ((Family.Task, Role.Result), "Result GetResult"),
        ((Family.Memory | Family.MemoryStream, Role.Slice), ".ctor AsMemory Slice"),
        ((Family.Regex, Role.Match), "Match Groups Captures this[]"),
        ((Family.Pool, Role.Recycle), "Return"),
        ((Family.Math, Role.Min), "Min")
    );

    public static Family FamilyOf(ITypeSymbol? type)
    {
        if (type is INamedTypeSymbol && Types.TryGetValue(type.Name, out var rows))
        {
            foreach ((Family family, string container) in rows)
            {
                if (type.OriginalDefinition.ContainingSymbol.IsNamed(container))
                    return family;
            }
        }

        return Family.None;
    }

    public static bool IsIn(this ITypeSymbol? type, Family families) => (FamilyOf(type) & families) != 0;

    /// <summary>The first row that fits wins.</summary>
    public static Role RoleOf(ISymbol? member)
    {
        if (member is not null && Members.TryGetValue(member.Name, out var rows) && FamilyOf(member.ContainingType) is var family and not Family.None)
        {
            foreach ((Family families, Role role) in rows)
            {
                if ((families & family) != 0)
                    return role;
            }
        }

        return Role.None;
    }

    public static Role RoleOf(this IOperation? operation) => RoleOf(operation.Member());

    public static bool IsLazyOperator(this Role role) => role is >= Role.Filter and <= Role.Doubling;

    /// <summary>Whether some known member of this name has one of the roles. It spares binding code that cannot matter.</summary>
    public static bool MayName(string name, Func<Role, bool> wanted) =>
        Members.TryGetValue(name, out var rows) && rows.Exists(row => wanted(row.Role));
}
