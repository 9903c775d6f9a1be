/** Words that are too common as a name, login or mailbox to join two aliases by themselves. */

// The full names in a history supply more given names, so this list matters most in a small one.
const GIVEN_NAMES = `aaron abdul abdullah abhay abhinav abhishek adam aditya adrian ahmad ahmed ajay
akash akira akshay alan albert alberto alejandro aleksandr aleksey alessandro alex alexander alexandra
alexandre alexey alexis ali alice alicia aman amanda amir amit amy ana anand anders andre andrea
andreas andrei andres andrew andrey andy angela ankit ann anna anne anthony antoine anton antonio
anurag arjun arnaud arthur artem arun aryan ashish ashley austin ayush barbara bart bas ben benjamin
bernard bernhard bill bob boris brad brandon brian bruce bruno bryan cameron carl carlos carol
caroline cat catherine cedric chandra charles charlie charlotte chris christian christina christine
christoph christophe christopher claire claude claudia colin connor craig dan dana daniel daniela
daniele danny dave david davide deepak denis dennis derek devin diana diego dima dirk dmitri dmitriy
dmitry dominic dominik doug douglas dylan eduardo edward elena elizabeth emily emma emmanuel eric erik
erin ethan eugene eva evan eve evgeny fabian fabio fatima federico felipe felix fernando filip florian
francesco francis francisco francois frank fred frederic gabriel gary gaurav george giorgio giovanni
giuseppe greg gregory guilherme guillaume guillermo gustavo hannah hans harry harsh harshit hassan
hector helen henk henrik henry himanshu hiroshi hugo ian ibrahim ignacio igor ilya isaac isabel ivan
jack jacob jake jakob jakub james jamie jan jane jared jason javier jay jean jeanpierre jeff jeffrey
jennifer jens jeremy jeroen jerome jerry jesse jessica jim jimmy jiwon joao joe joel johan johann
johannes john johnny jon jonas jonathan joost jordan jorge jose joseph josh joshua juan jules julia
julian julie julien justin kai karan karen karl karthik kate katherine kees keith ken kenneth kevin kim
kirill konstantin krishna krzysztof kunal kyle lars laura laurent lee leo leon leonardo linda lisa
lorenzo louis luca lucas luis lukas lukasz luke maarten maciej mahesh mahmoud manish manuel marc marcel
marcelo marcin marco marcos marcus margaret maria marie mario marius mark marko markus martin mary
massimo mateusz mathias mathieu matt matteo matthew matthias matthieu mauricio max maxim maxime
maximilian mayank megan mehmet melissa michael michal michel michele michelle miguel mike mikhail
mohamed mohammad mohammed mohit muhammad mustafa natalia natalie nathan nathaniel naveen neil nicholas
nick nico nicola nicolas nicole nikhil nikita nikolai nikolay nils nina noah oleg oleksandr olga oliver
olivia olivier omar oscar pablo pascal pat patricia patrick paul paulo pavel pawel pedro peter phil
philip philipp philippe pierre piet pieter piotr pradeep prakash pranav prashant prateek praveen priya
priyanka rachel rafael rahul raj rajesh ralf raphael ravi ray raymond rebecca ricardo riccardo richard
rick rishabh rob robert roberto robin rodrigo roger rohan rohit roman ross russell ryan sachin sam
samantha samuel sandeep sandra santiago sara sarah saurabh scott sean sebastian sebastien sergei sergey
sergio shane shashank shawn shivam shubham siddharth simon simone sofia sophie srinivas stanislav
stefan stefano stephan stephane stephanie stephen steve steven sumit susan sven takashi taylor thiago
thomas tim timo timothy tobias todd tom tomas tomasz tommy tony travis trevor tristan tyler utkarsh
vadim vaibhav valentin varun venkatesh victor victoria vijay viktor vincent vishal vitaly vivek vlad
vladimir vladislav walter will willem william wim wojciech wolfgang xavier yann yannick yash yuki yuri
yves zach zachary zoe`;

const OTHER_WORDS = `anderson brown davis garcia gonzalez gupta johnson jones khan kumar lopez
martinez miller muller nguyen park patel rodriguez sato schmidt shah sharma silva singh smith suzuki
tanaka williams wilson
admin administrator author build coder code codespace coding commit commits contact contrib debian
default demo desktop dev devel developer development devnull devops docker email engineer example
github gitlab guest hacker hello home info jovyan laptop linux localhost macbook mail maintainer master
noreply nospam office opensource oss owner personal private programmer public python runner server
software spam student support team temp test tester testing ubuntu user vscode webmaster windows work`;

// One syllable of pinyin, which can be a given name as well as a surname.
const SYLLABLE = /^(?:[zcs]h|[b-df-hj-np-tw-z])?[iu]?(?:a[io]?|ei?|ou?|[iu]|[aeiou]ng?)$/;

let given: Set<string> | undefined;
let others: Set<string> | undefined;

export function isGivenName(word: string): boolean {
  given ??= new Set(GIVEN_NAMES.split(/\s/));
  return given.has(word);
}

/** A given name, a frequent surname, or a role such as "info" or "dev01". */
export function isCommonWord(word: string): boolean {
  others ??= new Set(OTHER_WORDS.split(/\s/));
  return isGivenName(word) || SYLLABLE.test(word) || others.has(word.replace(/\d{1,3}$/, ""));
}
