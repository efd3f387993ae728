import re,random,subprocess,json,glob,collections,os
T=open('/work/main/src/csp/check/tests.rs').read()
def lit(s): return json.loads('"'+re.sub(r'\\\n\s*','',s)+'"')
S=r'"((?:[^"\\]|\\.|\\\n)*)"'
ill=T[T.index('fn ill_formed'):T.index('fn a_type_that')]
cases=['channel c : {0..1}\n'+lit(m[1])+'\n' for m in re.finditer(r'\(\s*'+S+r',\s*"csp-',ill)]; nill=len(cases)
ok=T[T.index('fn each_operator'):T.index('fn the_other')]
model=lit(re.search('let model = '+S,ok)[1]); As=[lit(m[1]) for m in re.finditer(r'\(\s*'+S+r',\s*(true|false)',ok)]
good=[model+'assert '+a+'\n' for a in As]; cases+=good
pre=''.join(open(f'/work/main/csp-prelude/{n}.csp').read() for n in('memory','arithmetic'))+'LAST_LINE = 1\nSTART_X = 1\nSTART_Y = 1\nSTART_HEADING = 0\n'
pre=re.sub('--.*','',pre)
random.seed(3)
tok=re.compile(r"\[F?[TD]?=|:\[[^\]]*\]\]?:?|[A-Za-z][\w']*|\d+|\|~\||->|\[\]|\[\[|\]\]|\{\||\|\}|\(\| |\|\)|::|\.\.|=>|<-|==|\n|[^\s]| +")
for i in range(1500):
    base=pre if i%3==0 else model+''.join('assert '+a+'\n' for a in random.sample(As,3))
    t=tok.findall(base); idx=[j for j,x in enumerate(t) if x.strip(' ')]; j=random.choice(idx); k=random.random()
    words=[x for x in t if re.match(r'\w',x)]
    if k<.5:
        j=random.choice([q for q in idx if re.match(r'\w',t[q])]); t[j]=random.choice(words+['true','1','{}','<>'])
    elif k<.65: t[j]=''
    elif k<.8: t[j]=t[random.choice(idx)]
    elif k<.9: t[j]+='\n'
    else: t[j]+=random.choice(["'"," ","'1",".","-"])
    cases.append(''.join(t))
fs=[]
for i,c in enumerate(cases): fs.append(f'/tmp/fz/{i}.csp'); open(fs[-1],'w').write(c)
out=subprocess.run(['/tmp/libcspm/chk2'],input='\n'.join(fs),capture_output=True,text=True).stdout.splitlines()
C=collections.Counter()
STATIC={'csp-syntax','csp-type','csp-undefined','csp-defined-twice','csp-unsupported','csp-nested-recursion'}
for i,(f,o) in enumerate(zip(fs,out)):
    r=json.loads(subprocess.run(['/tmp/robo2csp-13','check-model',f,'--format','json','--max-states','3000','--max-steps','100000'],capture_output=True).stdout)
    d=(r.get('diagnostics') or [{}])[0]; code=d.get('code'); ours=code not in STATIC; th=o.startswith('OK')
    C[('ill' if i<nill else 'good' if i<nill+len(good) else 'mut',th,ours if ours or not th else code)]+=1
    if th!=ours and code not in('csp-unsupported','csp-nested-recursion'):
        base=set((pre+model+''.join('assert '+a+'\n' for a in As)).splitlines())
        print(i,'FDR',th,'ours',code,[l for l in cases[i].splitlines() if l not in base][:2], o[20:170] if not th else d.get('message'))
print(C,len(out),len(fs))
