<?xml version="1.0" encoding="UTF-8"?>
<!-- An archive for each platform: the assembled folder, without the native code of the others. RocksDB
     keeps only its classes, since every store is in memory. -->
<project default="all">
  <property name="app" location="${target}/gridloop/gridloop"/>

  <macrodef name="strip">
    <attribute name="jar"/>
    <attribute name="into"/>
    <attribute name="keep"/>
    <sequential>
      <zip destfile="@{into}/@{jar}.jar">
        <zipfileset src="${app}/lib/@{jar}.jar" excludes="**/*.so **/*.dll **/*.dylib **/*.jnilib"/>
        <zipfileset src="${app}/lib/@{jar}.jar" includes="@{keep}"/>
      </zip>
    </sequential>
  </macrodef>

  <macrodef name="archive">
    <attribute name="platform"/>
    <attribute name="zstd"/>
    <attribute name="snappy"/>
    <attribute name="ortools"/>
    <sequential>
      <strip jar="org.rocksdb.rocksdbjni" into="${target}/@{platform}" keep="nothing"/>
      <strip jar="com.github.luben.zstd-jni" into="${target}/@{platform}" keep="@{zstd}/*"/>
      <strip jar="org.xerial.snappy.snappy-java" into="${target}/@{platform}" keep="**/native/@{snappy}/*"/>
      <tar destfile="${target}/gridloop-@{platform}.tar.gz" compression="gzip" longfile="posix">
        <tarfileset dir="${app}" prefix="gridloop" excludes="gridloop bin/* examples/opcua/run lib/*rocksdbjni* lib/*zstd-jni* lib/*snappy-java* lib/*.ortools-*"/>
        <tarfileset dir="${app}" prefix="gridloop" includes="lib/*.ortools-java.jar lib/*.ortools-@{ortools}.jar"/>
        <tarfileset dir="${app}" prefix="gridloop" includes="gridloop bin/* examples/opcua/run" filemode="755"/>
        <tarfileset dir="${target}/@{platform}" prefix="gridloop/lib"/>
      </tar>
    </sequential>
  </macrodef>

  <target name="all">
    <parallel threadsperprocessor="1">
      <archive platform="linux-x86_64" zstd="linux/amd64" snappy="Linux/x86_64" ortools="linux-x86-64"/>
      <archive platform="linux-aarch64" zstd="linux/aarch64" snappy="Linux/aarch64" ortools="linux-aarch64"/>
      <archive platform="macos-x86_64" zstd="darwin/x86_64" snappy="Mac/x86_64" ortools="darwin-x86-64"/>
      <archive platform="macos-aarch64" zstd="darwin/aarch64" snappy="Mac/aarch64" ortools="darwin-aarch64"/>
      <archive platform="windows-x86_64" zstd="win/amd64" snappy="Windows/x86_64" ortools="win32-x86-64"/>
    </parallel>
  </target>
</project>
