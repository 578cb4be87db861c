<!--
  What the readers of HDF5 and Parquet reach by reflection, which the compiler cannot see. A generic method is listed for each type that
  Formats reads through it. python/tests/test_read.py holds the compiled readers against the tool on every stored sample.
-->
<Directives>
  <Application>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.VOL.Native.NativeAttribute">
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Byte[]" /><GenericArgument Name="System.Byte" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Int16[]" /><GenericArgument Name="System.Int16" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Int32[]" /><GenericArgument Name="System.Int32" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Int64[]" /><GenericArgument Name="System.Int64" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.String[]" /><GenericArgument Name="System.String" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.UInt64" /><GenericArgument Name="System.UInt64" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.String" /><GenericArgument Name="System.String" /></Method>
      </Type>
      <Type Name="PureHDF.VOL.Native.NativeAttribute+ReaderDelegate`1[[System.UInt64, System.Private.CoreLib]]" Dynamic="Required All" />
      <Type Name="PureHDF.VOL.Native.NativeObjectReference1" MarshalStructure="Required All" />
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Byte" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int16" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int32" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int64" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.UInt64" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedElement"><GenericArgument Name="PureHDF.VOL.Native.NativeObjectReference1, PureHDF" /></Method>
        <Method Name="BuildVariableLengthSequenceUnmanagedDecoder"><GenericArgument Name="PureHDF.VOL.Native.NativeObjectReference1, PureHDF" /></Method>
        <Method Name="get_Properties" />
        <Method Name="get_BitField" />
      </Type>
      <Type Name="PureHDF.VOL.Native.NativeDataset">
        <Method Name="get_InternalDataType" />
      </Type>
      <Type Name="PureHDF.VOL.Native.CompoundPropertyDescription">
        <Method Name="get_MemberTypeMessage" />
      </Type>
      <Type Name="PureHDF.VOL.Native.FixedPointBitFieldDescription">
        <Method Name="get_ByteOrder" />
      </Type>
      <Type Name="PureHDF.VOL.Native.FloatingPointBitFieldDescription">
        <Method Name="get_ByteOrder" />
      </Type>
    </Assembly>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Byte" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int16" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int32" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int64" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.UInt64" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.String" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="PureHDF.VOL.Native.NativeObjectReference1, PureHDF" /></Method>
      </Type>
    </Assembly>
    <Assembly Name="Parquet">
      <Type Name="Parquet.Meta.Proto.ThriftCompactProtocolReader">
        <Method Name=".ctor" />
      </Type>
    </Assembly>
  </Application>
</Directives>
