using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Apis;

// What the members do with collections, and with the values that pass through them.
internal static partial class KnownApis
{
    private const string Generic = "System.Collections.Generic";
    private const string Immutable = "System.Collections.Immutable";

    private static TypeRow[] TypeRows() =>
    [
        new(Family.List, Generic, "List"),
        new(Family.HashSet, Generic, "HashSet"),
        new(Family.Dictionary, Generic, "Dictionary"),
        new(Family.Queue, Generic, "Queue"),
        new(Family.Stack, Generic, "Stack"),
        new(Family.ArrayBuilder, Immutable + ".ImmutableArray", "Builder"),
        new(Family.StringBuilder, "System.Text", "StringBuilder"),
        new(Family.MemoryStream, "System.IO", "MemoryStream"),
        new(Family.Collection, Generic, "IEnumerable ICollection IList ISet IDictionary IReadOnlyCollection IReadOnlyList IReadOnlySet IReadOnlyDictionary"),
        new(Family.Collection, Generic, "LinkedList SortedSet SortedList SortedDictionary OrderedDictionary PriorityQueue CollectionExtensions"),
        new(Family.Collection, "System.Collections", "IEnumerable ICollection IList IDictionary ArrayList Hashtable"),
        new(Family.Collection, "System.Collections.Concurrent", "ConcurrentDictionary ConcurrentBag ConcurrentQueue ConcurrentStack BlockingCollection"),
        new(Family.Collection, "System.Collections.ObjectModel", "Collection ObservableCollection"),
        new(Family.Collection, "System.Runtime.CompilerServices", "ConditionalWeakTable"),
        new(Family.Collection, "System.Runtime.InteropServices", "CollectionsMarshal"),
        new(Family.Immutable, Immutable, "ImmutableArray ImmutableList ImmutableDictionary ImmutableSortedDictionary ImmutableHashSet ImmutableQueue ImmutableStack"),
        new(Family.Immutable, "System.Collections.Frozen", "FrozenDictionary FrozenSet"),
        new(Family.Stream, "System.IO", "Stream"),
        new(Family.Enumerable, "System.Linq", "Enumerable"),
        new(Family.Queryable, "System.Linq", "Queryable"),
        new(Family.Lookup, "System.Linq", "ILookup IGrouping"),
        new(Family.Snug, "Snugcast", "SnugEnumerable SnugList SnugTables SnugQueues SnugBuffers SnugImmutableBuilders"),
        new(Family.Task, "System.Threading.Tasks", "Task ValueTask TaskFactory"),
        new(Family.Task, "System.Runtime.CompilerServices", "TaskAwaiter ValueTaskAwaiter ConfiguredTaskAwaitable ConfiguredValueTaskAwaitable"),
        new(Family.Task, "System.Runtime.CompilerServices.ConfiguredTaskAwaitable", "ConfiguredTaskAwaiter"),
        new(Family.Memory, "System", "Memory ReadOnlyMemory ArraySegment MemoryExtensions"),
        new(Family.Memory, "System.Buffers", "ReadOnlySequence"),
        new(Family.Array, "System", "Array GC"),
        new(Family.Cache, "Microsoft.Extensions.Caching.Memory", "CacheExtensions"),
        new(Family.Cache, "System.Runtime.Caching", "ObjectCache MemoryCache"),
        new(Family.Cache, "System.Web.Caching", "Cache"),
        new(Family.Atomic, "System.Threading", "Interlocked Volatile LazyInitializer"),
        new(Family.Atomic, Immutable, "ImmutableInterlocked"),
        new(Family.Holder, "System", "Lazy Tuple ValueTuple"),
        new(Family.Holder, "System.Threading", "ThreadLocal"),
        new(Family.Holder, Generic, "KeyValuePair"),
        new(Family.Holder, "System.Collections.ObjectModel", "ReadOnlyCollection ReadOnlyDictionary ReadOnlySet"),
        new(Family.Loader, "System.IO", "File Directory DirectoryInfo TextReader StreamReader BinaryReader"),
        new(Family.Loader, "System.Net.Http", "HttpClient HttpContent"),
        new(Family.Loader, "System.Text", "Encoding"),
        new(Family.Loader, "System", "Convert"),
        new(Family.Regex, "System.Text.RegularExpressions", "Regex Match Group GroupCollection MatchCollection CaptureCollection"),
        new(Family.Pool, "Microsoft.Extensions.ObjectPool", "ObjectPool DefaultObjectPool IPooledObjectPolicy PooledObjectPolicy"),
        new(Family.Parallel, "System.Threading.Tasks", "Parallel"),
    ];

    private static Api[] CollectionRows() =>
    [
        new(Family.Mutable | Family.Snug, "Add TryAdd Insert Enqueue Push AddFirst AddLast WriteByte AddCompacting", Verb.Add),
        new(Family.StringBuilder, "Append AppendLine", Verb.Add),
        new(Family.Mutable, "AddRange InsertRange UnionWith SymmetricExceptWith AppendJoin AppendFormat Write WriteAsync", Verb.AddMany),
        new(Family.StringBuilder, "Remove", Verb.RemoveRange),
        new(Family.Mutable, "Remove RemoveAt Dequeue TryDequeue Pop TryPop", Verb.RemoveOne),
        new(Family.Mutable, "RemoveAll RemoveWhere IntersectWith", Verb.RemoveWhere),
        new(Family.Mutable, "ExceptWith", Verb.RemoveAllOf),
        new(Family.Mutable, "RemoveRange", Verb.RemoveRange),
        new(Family.Mutable, "Clear", Verb.Clear),
        new(Family.Mutable, "SetLength SetCount", Verb.SetLength),
        new(Family.Mutable | Family.Snug, "TrimExcess ShrinkToFit ShrinkTo ClearAndShrink DrainToImmutable", Verb.Trim),
        new(Family.StringBuilder | Family.Snug, "EnsureCapacity ReserveExact", Verb.ReserveExact),
        new(Family.Growable | Family.Snug, "EnsureCapacity Reserve", Verb.Reserve),
        new(Family.Growable, "Capacity", Verb.Capacity),
        new(Family.Mutable | Family.Immutable | Family.Memory | Family.Array | Family.Enumerable, "Count Length", Verb.Length),
        new(Family.Mutable, "Position", Verb.Position),
        new(Family.Mutable, "Contains ContainsKey", Verb.Contains),
        new(Family.Mutable, "TryGetValue GetValueOrDefault Peek", Verb.Fetch),
        new(Family.Stream | Family.MemoryStream, "CopyTo CopyToAsync WriteTo", Verb.CopyTo),
        new(Family.Array, "Resize", Verb.Resize),
        new(Family.Collection | Family.Snug, "AsSpan MapInPlace", Verb.Read),
        new(Family.MemoryStream, "GetBuffer TryGetBuffer", Verb.ExposeBuffer),
        new(Family.ArrayBuilder, "MoveToImmutable", Verb.DemandFull),
        new(Family.Enumerable, "ToList", Verb.ToList),
        new(Family.Enumerable, "ToHashSet ToDictionary", Verb.ToTable),
        new(Family.Enumerable | Family.Growable, "ToArray", Verb.ToArray),
        new(Family.Snug, "ToSnugList ToSnugHashSet ToSnugDictionary", Verb.Copy),
        new(Family.List | Family.Immutable, "GetRange ConvertAll ToBuilder", Verb.Copy),
        new(Family.Immutable | Family.ArrayBuilder, "ToImmutable ToImmutableArray ToImmutableList ToImmutableDictionary ToFrozenDictionary", Verb.ToExact),
        new(Family.List, "FindAll", Verb.FindAll),
        new(Family.Loader, "ReadAllBytes ReadAllText ReadAllLines ReadToEnd ReadAllBytesAsync ReadAllTextAsync ReadAllLinesAsync ReadToEndAsync", Verb.Load),
        new(Family.Loader, "GetByteArrayAsync GetStringAsync ReadAsByteArrayAsync ReadAsStringAsync GetString FromBase64String", Verb.Load),
        new(Family.Array | Family.Immutable | Family.Loader, "AllocateArray AllocateUninitializedArray CreateBuilder ReadBytes", Verb.Allocate),
        new(Family.Linq, "Where OfType", Verb.Filter),
        new(Family.Linq, "SelectMany", Verb.Flatten),
        new(Family.Linq, "Select", Verb.Select),
        new(Family.Linq, "Take", Verb.Take),
        new(Family.Linq, "Skip", Verb.Skip),
        new(Family.Linq, "Concat Append Prepend Reverse", Verb.Concat),
        new(Family.Linq, "OrderBy OrderByDescending ThenBy ThenByDescending Order OrderDescending", Verb.Sort),
        new(Family.Linq, "Distinct Union", Verb.Distinct),
        new(Family.Linq, "GroupBy ToLookup", Verb.Group),
        new(Family.Linq, "Cast", Verb.Cast),
        new(Family.Linq, "AsEnumerable", Verb.AsEnumerable),
        new(Family.Linq, "TakeWhile SkipWhile TakeLast DistinctBy Except ExceptBy Intersect IntersectBy", Verb.Narrow),
        new(Family.Linq, "Zip Chunk Join GroupJoin UnionBy SkipLast", Verb.Doubling),
        new(Family.Enumerable, "Range Repeat", Verb.Generate),
        new(Family.Loader, "ReadLines EnumerateFiles EnumerateDirectories EnumerateFileSystemEntries", Verb.Stream),
        new(Family.Enumerable | Family.Lookup, "First FirstOrDefault Single SingleOrDefault Last LastOrDefault ElementAt MaxBy MinBy this[]", Verb.PickOne),
        new(Family.Collection | Family.Cache, "GetOrAdd AddOrUpdate TryUpdate GetValue Set Add Insert AddOrGetExisting GetOrCreate GetOrCreateAsync", Verb.Store),
        new(Family.Atomic, "Exchange CompareExchange Write EnsureInitialized GetOrAdd TryAdd AddOrUpdate", Verb.Exchange),
        new(Family.Holder | Family.Immutable, ".ctor Create Add AddRange Insert SetItem Enqueue Push", Verb.Hold),
        new(Family.Growable | Family.Collection, "AsReadOnly Keys Values", Verb.Hold),
        new(Family.Task, ".ctor FromResult Run StartNew", Verb.ToTask),
        new(Family.Task, "WhenAll", Verb.WhenAll),
        new(Family.Task, "ConfigureAwait AsTask GetAwaiter WaitAsync", Verb.SameTask),
        new(Family.Task, "Result GetResult", Verb.Result),
        new(Family.Memory, ".ctor AsMemory Slice", Verb.Slice),
        new(Family.MemoryStream, ".ctor", Verb.Slice) { When = method => method.Parameters is [{ Type: IArrayTypeSymbol }, ..] },
        new(Family.Regex, "Match Groups Captures this[]", Verb.Match),
        new(Family.Pool, "Return", Verb.Recycle),
        new(Family.Mutable, ".ctor", Verb.Create),
        new(Family.List | Family.Array | Family.Parallel, "ForEach For Invoke", Verb.Each),
    ];
}
