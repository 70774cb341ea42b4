Third-party notices

ngrc-fmi ships the libraries below in lib/, unchanged. Each is the work of its authors, and is under
its own licence. Maven Central has the source of each under the coordinates given.
Every report.html also holds a copy of uPlot.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.name} (${library.groupId}:${library.artifactId}:${library.version})
<#if library.url??>
  ${library.url}
</#if>
<#list library.licenses as licence>
  ${licence.name}<#if licence.url??>, ${licence.url}</#if>
</#list>
</#list>
