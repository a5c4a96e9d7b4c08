; Taking an installed copy away, for an upgrade or for good.

; Windows refuses to open a running program for writing. Salur is never closed by force: it may hold edits.
!macro WaitUntilProgramEnds program
  ${DoWhile} ${FileExists} "${program}"
    SetFileAttributes "${program}" NORMAL
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(CloseSalur)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel ${EXIT_SALUR_IS_RUNNING}
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro WaitUntilClosed folder
  !insertmacro WaitUntilProgramEnds "${folder}\Salur.exe"
  !insertmacro WaitUntilProgramEnds "${folder}\salur-cli.exe"
!macroend

; Removes what that copy's own list names. A folder that holds anything else stays, with what it holds.
!macro RemoveProgram folder
  ClearErrors
  FileOpen $0 "${folder}\${FILE_LIST}" r
  ${IfNot} ${Errors}
    ${Do}
      FileReadUTF16LE $0 $1
      ${TrimNewLines} $1 $1
      ${If} $1 == ""
        ${Break}
      ${EndIf}
      ${If} ${FileExists} "${folder}\$1\*.*"
        RMDir "${folder}\$1"
      ${Else}
        Delete "${folder}\$1"
      ${EndIf}
    ${Loop}
    FileClose $0
    Delete "${folder}\uninstall.exe"
    Delete "${folder}\${FILE_LIST}"
    RMDir "${folder}"
  ${EndIf}
!macroend
